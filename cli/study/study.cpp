#include "cli/study/study.hpp"

#include <fmt/core.h>

#include <iostream>
#include <utility>

namespace lamprey::cli {
namespace {

class Progress {
 public:
  explicit Progress(std::size_t total) : total_(total) {}
  ~Progress() { show(""); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void step(std::string_view what, const Options& options) {
    show(fmt::format("[{}/{}] {}: {}, annotations {}", ++done_, total_, what, options.strategy,
                     options.annotations ? "on" : "off"));
  }

 private:
  void show(const std::string& line) {
    if (!is_terminal(Channel::Errors)) return;
    std::cerr << '\r' << std::string(std::exchange(shown_, line.size()), ' ') << '\r' << line;
  }

  std::size_t total_;
  std::size_t done_ = 0;
  std::size_t shown_ = 0;
};

// The goal's answer gives the size that the input really has.
std::int64_t counted_nodes(const Comparison& comparison, std::int64_t asked) {
  for (const Outcome& run : comparison.runs) {
    if (!run.answers.empty()) return std::stoll(run.answers[0].bindings.at(0).text);
  }
  return asked;
}

}  // namespace

Study run_study(const Settings& settings) {
  std::vector<const Workload*> chosen;
  for (const Workload& workload : workloads()) {
    const auto& names = settings.workloads;
    if (names.empty() || std::find(names.begin(), names.end(), workload.name) != names.end())
      chosen.push_back(&workload);
  }
  const std::vector<TermSize> sizes =
      chosen[0]->name == "compiler" ? term_sizes() : std::vector<TermSize>{};
  Engine engine(settings.options);
  Progress progress((chosen.size() + sizes.size()) * 2 * engine.strategies().names().size());
  const auto measure = [&](const std::string& what, const std::string& goal) {
    return compare(engine, goal, 1, [&](const Options& options) { progress.step(what, options); });
  };

  Study study{settings.scale, {}, {}};
  for (const Workload* workload : chosen) {
    const std::string name(workload->name);
    engine.load_string(workload_source(name), name + ".mod");
    study.workloads.push_back(
        {workload, measure(name, fmt::format("run {}", workload->size * settings.scale))});
    if (name != "compiler") continue;
    for (const auto& [nodes, published] : sizes) {
      Comparison comparison = measure(fmt::format("compiler on {} nodes", nodes),
                                      fmt::format("run_sized {} Nodes", nodes));
      study.sizes.push_back({counted_nodes(comparison, nodes), published, std::move(comparison)});
    }
  }
  return study;
}

}  // namespace lamprey::cli
