#pragma once

#include <mutex>
#include <string_view>

#include "lamprey/options.hpp"

namespace lamprey::cli {

// One line on standard error, if that is a terminal, that names the run which has just begun. It is
// gone afterwards. Any thread may report.
class Progress {
 public:
  explicit Progress(std::size_t runs) : runs_(runs) {}
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void begin(std::string_view subject, const Options& options);

 private:
  void show(std::string_view line);

  std::mutex mutex_;
  std::size_t runs_;
  std::size_t begun_ = 0;
  std::size_t width_shown_ = 0;
};

}  // namespace lamprey::cli
