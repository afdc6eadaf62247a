// The entries of the top level, in libedit's file. That is only ever added to, so that several top
// levels can share it, and is left alone unless it is a history.
#pragma once

#include <histedit.h>

#include <memory>
#include <string>

namespace lamprey::cli {

class SavedHistory {
 public:
  // Loads $LAMPREY_HISTORY, or ~/.lamprey_history.
  SavedHistory();

  History* entries() const { return entries_.get(); }
  // Saves it at once, so that no way of ending loses it.
  void add(const std::string& entry);

 private:
  void append(const std::string& entry);

  std::unique_ptr<History, void (*)(History*)> entries_;
  // Empty if nothing is to be saved.
  std::string file_;
};

}  // namespace lamprey::cli
