// Makes the runs of one experiment on an engine, and gives the engine its options back afterwards.
#pragma once

#include <istream>

#include "lamprey/experiments.hpp"
#include "lamprey/input.hpp"

namespace lamprey::study {

class Runner {
 public:
  // The experiment will make so many comparisons.
  Runner(Engine& engine, const Plan& plan, std::size_t comparisons);
  ~Runner();
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;

  const std::vector<Setting>& settings() const { return settings_; }
  bool is_interrupted() const { return given_.interrupt != nullptr && *given_.interrupt; }

  // Calls `run` under each of the settings. If that is refused, the comparison has one run only.
  Comparison compare(std::string goal, std::string_view subject, std::span<const Setting> settings,
                     const std::function<Outcome()>& run);
  // Throws SourceError if the goal is refused.
  Comparison compare_goal(const std::string& goal, std::string_view subject,
                          std::span<const Setting> settings);

 private:
  // Reads its source only as far as some run asks, and gives that to the next run again.
  class Replay final : public WaitingInput {
   public:
    explicit Replay(std::streambuf* source) : source_(source) {}

    bool is_ready(std::chrono::milliseconds patience) override;
    void rewind() { setg(text_.data(), text_.data(), text_.data() + text_.size()); }

   private:
    int_type underflow() override;

    std::streambuf* source_;
    std::string text_;
  };

  Outcome run_under(const Setting& setting, std::string_view subject,
                    const std::function<Outcome()>& run);

  Engine& engine_;
  const Plan& plan_;
  Options given_;
  std::vector<Setting> settings_;
  Replay replay_;
  std::istream input_;
  std::size_t runs_begun_ = 0;
  std::size_t runs_planned_;
};

// Gives the statistics the median of the times.
void take_median_time(Outcome& run);

}  // namespace lamprey::study
