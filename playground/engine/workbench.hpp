// The program that the page has loaded, and the query that may have more answers. The functions
// tell the page what they find, and throw what goes wrong.
#pragma once

#include <sstream>

#include "playground/engine/events.hpp"

namespace lamprey::playground {

class Workbench {
 public:
  // `main` is a program, or a file of bare terms.
  Workbench(Options options, const std::string& input, std::string main);

  // Reads the goal, or the bare terms, and runs nothing.
  void check(const std::string& goal);
  // These two give false if the run has ended in an error or at a limit.
  bool run(const std::string& goal, std::size_t most_answers);
  bool find_more(std::size_t most_answers);
  void compare(const std::string& goal, std::size_t most_answers);
  void vary(const std::string& goal, std::size_t most_answers, const std::string& variable,
            std::vector<std::int64_t> values);

 private:
  bool normalise_terms(const TermFile& terms);
  bool tell_end_of_query(bool has_failed);

  std::string main_;
  std::istringstream input_;
  PageOutput output_{false};
  PageOutput errors_{true};
  Engine engine_;
  std::optional<TermFile> terms_;
  std::optional<Query> query_;
  std::size_t answers_ = 0;
};

// The thesis's experiment.
void run_study(const Options& options, std::vector<std::string> workloads);

}  // namespace lamprey::playground
