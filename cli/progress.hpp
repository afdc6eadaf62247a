#pragma once

#include "lamprey/experiments.hpp"

namespace lamprey::cli {

// One line on standard error, if that is a terminal, that names the run which has just begun. It is
// gone afterwards.
class ProgressLine {
 public:
  ProgressLine() = default;
  ~ProgressLine() { show(""); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  study::ProgressSink sink();

 private:
  void show(std::string_view line);

  std::size_t width_shown_ = 0;
};

}  // namespace lamprey::cli
