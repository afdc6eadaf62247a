#include "study/experiments/study.hpp"

#include <fmt/format.h>

#include <future>
#include <mutex>
#include <thread>

#include "platform/memory.hpp"

namespace lamprey::study {
namespace {

// One comparison that is to be made, and where it goes.
struct Trial {
  std::string workload;
  Conditions conditions;
  std::vector<Setting> settings;
  Comparison* result;
  bool has_profile;
};

void add_trials(std::vector<Trial>& trials, const std::string& workload, const std::string& goal,
                bool is_published, Experiment& experiment) {
  const auto add = [&](Conditions conditions, std::vector<Setting> settings, Comparison& result,
                       bool has_profile = false) {
    result.goal = goal;
    trials.push_back({workload, conditions, std::move(settings), &result, has_profile});
  };
  add({}, every_setting({}), experiment.modern);
  // Under huet-only, the inputs that are larger than the thesis's would take minutes.
  if (is_published) add(Conditions::thesis(), every_setting({}), experiment.thesis);
  std::vector<Setting> published{{std::string(kBaseline), false}};
  for (const std::string_view rival : kRivals)
    published.insert(published.end() - 1, {std::string(rival), false});
  for (std::size_t i = 0; i < experiment.single.size(); ++i)
    add(Conditions::parse(Conditions::thesis().names()[i]), published, experiment.single[i]);
  if (experiment.single.empty()) return;
  std::vector<Setting> unannotated = every_setting({});
  std::erase_if(unannotated, [](const Setting& setting) { return setting.annotations; });
  add({}, unannotated, experiment.modern_kinds, true);
  add(Conditions::thesis(), published, experiment.thesis_kinds, true);
}

// An engine takes its share of a bounded address space as if it were the only one.
unsigned thread_count(std::size_t trials) {
  if (limit_on(platform::Resource::AddressSpace) || limit_on(platform::Resource::Data)) return 1;
  return std::clamp(std::thread::hardware_concurrency(), 1U, static_cast<unsigned>(trials));
}

void run_trials(const std::vector<Trial>& trials, const Options& options,
                const ProgressSink& on_progress) {
  std::size_t runs = 0;
  for (const Trial& trial : trials) runs += trial.settings.size();
  std::mutex reporting;
  std::size_t begun = 0;
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < trials.size(); i = next++) {
      if (options.interrupt != nullptr && *options.interrupt) return;
      const Trial& trial = trials[i];
      Engine engine(options);
      engine.options().conditions = trial.conditions;
      engine.options().profile = trial.has_profile;
      engine.load_string(workload_source(trial.workload), trial.workload + ".mod");
      const auto report = [&](const Progress& run) {
        const std::lock_guard lock(reporting);
        if (on_progress) on_progress({++begun, runs, trial.workload, run.setting});
      };
      *trial.result =
          compare(engine, trial.result->goal, {.settings = trial.settings, .on_progress = report});
    }
  };
  // Either policy, so that a thread which the system refuses is no error.
  std::vector<std::future<void>> helpers(thread_count(trials.size()) - 1);
  for (std::future<void>& helper : helpers) helper = std::async(work);
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

void check_conditions(Experiment& experiment) {
  for (Comparison* comparison :
       {&experiment.thesis, &experiment.modern_kinds, &experiment.thesis_kinds})
    hold_against(*comparison, experiment.modern);
  for (Comparison& comparison : experiment.single) hold_against(comparison, experiment.modern);
}

// The goal's answer gives the size that the input really has.
std::int64_t counted_nodes(const Comparison& comparison, std::int64_t asked) {
  for (const Outcome& run : comparison.runs) {
    if (!run.answers.empty()) return std::stoll(run.answers[0].bindings.at(0).text);
  }
  return asked;
}

}  // namespace

std::vector<const Comparison*> Experiment::comparisons() const {
  std::vector<const Comparison*> all{&modern};
  if (!thesis.goal.empty()) all.push_back(&thesis);
  for (const Comparison& comparison : single) all.push_back(&comparison);
  if (!modern_kinds.goal.empty()) all.insert(all.end(), {&modern_kinds, &thesis_kinds});
  return all;
}

Study run_study(const Options& options, const StudyPlan& plan) {
  Study study{plan.scale, {}, {}};
  const std::size_t conditions = Conditions::thesis().names().size();
  for (const Workload& workload : workloads()) {
    const auto& names = plan.workloads;
    if (!names.empty() && std::find(names.begin(), names.end(), workload.name) == names.end())
      continue;
    study.workloads.push_back({&workload, {{}, {}, std::vector<Comparison>(conditions)}});
    if (workload.name != kSizedWorkload) continue;
    for (const auto& [nodes, published] : term_sizes())
      study.sizes.push_back({nodes, published, {}});
  }

  std::vector<Trial> trials;
  for (auto& [workload, experiment] : study.workloads) {
    add_trials(trials, std::string(workload->name),
               fmt::format("run {}", workload->size * plan.scale), true, experiment);
  }
  for (auto& [nodes, published, experiment] : study.sizes) {
    add_trials(trials, std::string(kSizedWorkload), fmt::format("run_sized {} Nodes", nodes),
               !published.empty(), experiment);
  }
  run_trials(trials, options, plan.on_progress);

  for (Study::Result& result : study.workloads) check_conditions(result.experiment);
  for (Study::Size& size : study.sizes) {
    check_conditions(size.experiment);
    size.nodes = counted_nodes(size.experiment.modern, size.nodes);
  }
  return study;
}

}  // namespace lamprey::study
