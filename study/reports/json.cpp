#include "study/reports/json.hpp"

#include <nlohmann/json.hpp>

#include "study/experiments/claims.hpp"
#include "study/experiments/explanation.hpp"
#include "study/reports/answers.hpp"

namespace lamprey::study {
namespace {

using Json = nlohmann::ordered_json;

std::string line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

// `outcome` stands before the fields that came later than it.
Json json_of(const Statistics& s, const Json& outcome = Json::object()) {
  const Meter& meter = s.reducer;
  const Json kinds = {{"application", meter.applications},
                      {"abstraction", meter.abstractions},
                      {"suspension", meter.suspensions},
                      {"environment", meter.environments}};
  Json json = {{"strategy", s.strategy},
               {"annotations", s.annotations},
               {"seconds", s.seconds},
               {"inferences", s.inferences},
               {"huet_steps", s.huet_steps},
               {"reducer",
                {{"nodes", meter.nodes()},
                 {"cells", meter.cells},
                 {"bytes", meter.bytes()},
                 {"calls", meter.calls},
                 {"beta_steps", meter.beta_steps},
                 {"by_kind", kinds},
                 {"term_nodes", meter.term_nodes()},
                 {"scratch_cells", meter.scratch_cells}}},
               {"heap",
                {{"cells", s.heap_cells},
                 {"peak_bytes", s.peak_bytes},
                 {"peak_live_bytes", s.peak_live_bytes},
                 {"collections", s.collections},
                 {"gc_seconds", s.gc_seconds}}}};
  json.update(outcome);
  json["conditions"] = s.conditions.names();
  return json;
}

Json json_of(const Answer& answer) {
  // The names are distinct, and looking each one up would be quadratic.
  Json::object_t bindings;
  for (const auto& [name, text] : answer.bindings) bindings.emplace_back(name, text);
  Json json = {{"bindings", std::move(bindings)}, {"constraints", Json::array()}};
  for (const Answer::Constraint& pair : answer.constraints)
    json["constraints"].push_back(Json::array({pair.left, pair.right}));
  if (!huet_advice(answer).empty()) json["note"] = huet_advice(answer);
  json["suspended"] = Json::array();
  for (const auto& [goal, keys, assumed] : answer.suspended)
    json["suspended"].push_back({{"goal", goal}, {"keys", keys}, {"assumed", assumed}});
  return json;
}

void add_failure(Json& json, const Outcome& outcome) {
  if (outcome.was_cut_short) json["cut_short"] = true;
  if (!outcome.failure) return;
  json["error"] = outcome.failure->message;
  if (!outcome.failure->place.empty()) json["place"] = outcome.failure->place;
}

Json json_of(const CellKinds& kinds) {
  Json json;
  for (const Kind& kind : kKinds) json[std::string(kind.name)] = kinds.*kind.cells;
  return json;
}

void add_profile(Json& json, const Statistics& s) {
  if (s.sites.empty()) return;
  json["kinds"] = json_of(s.kinds);
  for (const Site& site : s.sites) {
    json["sites"].push_back({{"place", site.place},
                             {"predicate", site.predicate},
                             {"calls", site.calls},
                             {"reducer_cells", site.reducer_cells},
                             {"heap_cells", site.heap_cells},
                             {"kinds", json_of(site.kinds)},
                             {"inferences", site.inferences}});
  }
  json["timeline"] = Json::array();
  for (const Sample& sample : s.timeline)
    json["timeline"].push_back(
        {{"inferences", sample.inferences}, {"cells", sample.cells}, {"in_use", sample.in_use}});
}

Json json_of(const std::vector<Verdict>& verdicts) {
  Json json = Json::array();
  for (const Verdict& verdict : verdicts) {
    json.push_back({{"claim", verdict.claim},
                    {"held", verdict.held ? Json(*verdict.held) : Json()},
                    {"evidence", verdict.evidence}});
  }
  return json;
}

void add_runs(Json& runs, const Comparison& comparison) {
  for (const Outcome& run : comparison.runs) {
    Json outcome = {{"status", run.status()}};
    add_failure(outcome, run);
    Json& entry = runs.emplace_back(json_of(run.statistics, outcome));
    add_profile(entry, run.statistics);
    if (run.times.size() > 1) entry["times"] = run.times;
  }
}

Json json_of(const Comparison& comparison, Json json) {
  json["agree"] = comparison.disagreement.empty();
  json["query"] = comparison.goal;
  add_runs(json["runs"] = Json::array(), comparison);
  if (comparison.terms == 0) return json;
  json["terms"] = comparison.terms;
  json["left_out"] = Json::array();
  for (const Comparison& term : comparison.left_out)
    json["left_out"].push_back(json_of(term, Json::object()));
  return json;
}

Json json_of(std::span<const PublishedCounts> published) {
  Json json;
  for (const PublishedCounts& counts : published) {
    Json& entry = json[std::string(counts.strategy)] = {{"nodes", counts.nodes}};
    if (counts.bytes != 0) entry["bytes"] = counts.bytes;
  }
  return json;
}

Json json_of(const Experiment& experiment, std::span<const PublishedCounts> published, Json json) {
  json = json_of(experiment.modern, std::move(json));
  json["agree"] = std::ranges::all_of(
      experiment.comparisons(), [](const Comparison* part) { return part->disagreement.empty(); });
  if (!published.empty()) json["thesis"] = json_of(published);
  add_runs(json["thesis_runs"] = Json::array(), experiment.thesis);
  for (const Comparison& single : experiment.single) add_runs(json["condition_runs"], single);
  for (const Comparison* part : {&experiment.modern_kinds, &experiment.thesis_kinds}) {
    for (const Outcome& run : part->runs) {
      const Statistics& s = run.statistics;
      if (run.failure) continue;
      json["kinds"].push_back({{"strategy", s.strategy},
                               {"conditions", s.conditions.names()},
                               {"kinds", json_of(s.kinds)}});
    }
  }
  return json;
}

}  // namespace

std::string to_json(const Outcome& outcome, bool with_statistics) {
  Json json = {{"query", outcome.goal},
               {"status", outcome.status()},
               {"output", outcome.output},
               {"answers", Json::array()}};
  for (const Answer& answer : outcome.answers) json["answers"].push_back(json_of(answer));
  add_failure(json, outcome);
  if (with_statistics) json["stats"] = json_of(outcome.statistics);
  for (const ProfileRow& row : outcome.statistics.profile) {
    json["profile"].push_back(
        {{"predicate", row.predicate}, {"calls", row.calls}, {"reducer_cells", row.reducer_cells}});
  }
  add_profile(json, outcome.statistics);
  return line(json);
}

std::string to_json(const std::vector<Diagnostic>& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& found : diagnostics) {
    list.push_back({{"severity", found.is_error ? "error" : "warning"},
                    {"place", found.place},
                    {"message", found.message}});
  }
  return line({{"diagnostics", list}});
}

std::string reduction_json(const Outcome& outcome, const std::vector<RuleStep>* steps) {
  Json json;
  if (outcome.failure) {
    const bool is_refused = outcome.failed_by(Failure::Kind::Refused);
    json["error"] = is_refused ? outcome.diagnostics.at(0).message : outcome.failure->message;
    json["place"] = is_refused ? outcome.diagnostics.at(0).place : outcome.goal;
    return line(json);
  }
  json = {{"normal_form", outcome.output}, {"stats", json_of(outcome.statistics)}};
  if (steps != nullptr) {
    json["steps"] = Json::array();
    for (const RuleStep& step : *steps)
      json["steps"].push_back({{"rule", step.rule},
                               {"redex", step.redex},
                               {"result", step.result},
                               {"cells", step.cells}});
  }
  add_profile(json, outcome.statistics);
  if (!outcome.goal.empty()) json["place"] = outcome.goal;
  return line(json);
}

std::string to_json(const Growth& growth) {
  Json vary = {{"name", growth.variable}, {"points", Json::array()}, {"growth", Json::array()}};
  bool agree = true;
  for (const auto& [value, comparison] : growth.points) {
    Json& point = vary["points"].emplace_back(Json{{"value", value}, {"runs", Json::array()}});
    add_runs(point["runs"], comparison);
    agree = agree && comparison.disagreement.empty();
  }
  for (const Setting& setting : growth.settings) {
    const std::optional<double> exponent = growth.exponent(setting);
    vary["growth"].push_back({{"strategy", setting.strategy},
                              {"annotations", setting.annotations},
                              {"exponent", exponent ? Json(*exponent) : Json()}});
  }
  return line({{"agree", agree}, {"query", growth.goal}, {"vary", vary}});
}

std::string to_json(const Comparison& comparison) {
  return line(json_of(comparison, Json::object()));
}

std::string to_json(const Study& study) {
  Json json = {{"scale", study.scale},
               {"workloads", Json::array()},
               {"term_size", Json::array()},
               {"claims", json_of(judge_claims(study))}};
  for (const auto& [workload, experiment] : study.workloads)
    json["workloads"].push_back(
        json_of(experiment, workload->published, {{"name", workload->name}}));
  for (const Study::Size& size : study.sizes)
    json["term_size"].push_back(json_of(size.experiment, size.published, {{"nodes", size.nodes}}));
  json["verdict"] = summarise(study);
  json["explanation"] = {{"claims", json_of(judge_explanation(study))},
                         {"verdict", summarise_explanation(study)}};
  return line(json);
}

}  // namespace lamprey::study
