#include "playground/engine/workbench.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "study/experiments/solving.hpp"
#include "study/reports/answers.hpp"
#include "study/reports/study_report.hpp"

namespace lamprey::playground {
namespace {

using study::Format;

// A term that is shared may be far too long to write out.
constexpr AnswerStyle kAnswerStyle{.most_bytes = std::size_t{4} << 20U};

template <typename Result, typename Detail>
void tell_report(const Result& result, const Detail& detail) {
  tell({{"type", "report"},
        {"html", write_up(result, Format::Html, detail)},
        {"csv", write_up(result, Format::Csv, detail)},
        {"json", write_up(result, Format::Json, detail)}});
}

// The report says which runs failed; the first of them is also shown with its place.
void tell_first_failure(const study::Comparison& comparison) {
  const auto failed = std::ranges::find_if(
      comparison.runs, [](const study::Outcome& run) { return run.failure.has_value(); });
  if (failed == comparison.runs.end()) return;
  study::Failure failure = *failed->failure;
  failure.message = fmt::format("{}: {}", failed->statistics.strategy, failure.message);
  tell_failure(failure);
}

void tell_meter(const Statistics& statistics) {
  tell({{"type", "meter"}, {"text", study::statistics_text(statistics)}});
}

}  // namespace

Workbench::Workbench(Options options, const std::string& input, std::string main)
    : main_(std::move(main)), input_(input), engine_(std::move(options)) {
  engine_.options().input = &input_;
  engine_.options().output = &output_;
  engine_.options().errors = &errors_;
  if (boost::algorithm::iends_with(main_, ".lam")) {
    terms_ = TermFile::read(main_);
  } else {
    tell_diagnostics(engine_.load_file(main_));
  }
}

void Workbench::check(const std::string& goal) {
  if (!terms_) {
    if (!goal.empty()) tell_diagnostics(engine_.query(goal).warnings());
    return;
  }
  // A term is only read when it is reduced, so each reduction is ended at its first step.
  const auto stop = [](const RuleStep& /*step*/) { throw RuntimeError("it is well formed"); };
  for (std::size_t i = 0; i < terms_->size(); ++i) {
    const auto reduce = [&] { return engine_.reduce(*terms_, i, stop); };
    tell_diagnostics(study::record_reduction(engine_, reduce).diagnostics);
  }
}

bool Workbench::run(const std::string& goal, std::size_t most_answers) {
  if (terms_) return normalise_terms(*terms_);
  query_.reset();
  answers_ = 0;
  query_ = engine_.query(goal);
  tell_diagnostics(query_->warnings());
  return find_more(most_answers);
}

bool Workbench::find_more(std::size_t most_answers) {
  Query& query = query_.value();
  try {
    std::size_t found = 0;
    for (; found < most_answers && query.next(); ++found) {
      tell({{"type", "answer"}, {"text", study::answer_text(query.answer(kAnswerStyle))}});
      ++answers_;
    }
    if (found == most_answers && query.may_have_more()) tell({{"type", "paused"}});
  } catch (const std::exception&) {
    tell_exception();
    return tell_end_of_query(true);
  }
  return tell_end_of_query(false);
}

bool Workbench::tell_end_of_query(bool has_failed) {
  const Query& query = query_.value();
  if (query.was_cut_short() && !has_failed) {
    has_failed = answers_ == 0;
    tell_diagnostics({{has_failed, "",
                       has_failed ? fmt::format("no answer was found, but {}", study::kCutShort)
                                  : fmt::format("{}, so answers may be missing", study::kCutShort),
                       ""}});
  }
  if (query.halted()) tell({{"type", "halted"}});
  tell_notes(query.notes());
  tell_meter(query.statistics());
  return !has_failed;
}

bool Workbench::normalise_terms(const TermFile& terms) {
  bool has_failed = false;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    try {
      const Reduction reduction = engine_.reduce(terms, i);
      tell({{"type", "normalForm"}, {"place", terms.place(i)}, {"text", reduction.normal_form}});
      tell_meter(reduction.statistics);
    } catch (const std::exception&) {
      tell_exception();
      has_failed = true;
    }
  }
  return !has_failed;
}

void Workbench::compare(const std::string& goal, std::size_t most_answers) {
  engine_.options().profile = true;
  const study::Plan plan{.most_answers = most_answers, .on_progress = tell_progress};
  const study::Comparison comparison =
      terms_ ? study::compare_terms(engine_, *terms_, plan) : study::compare(engine_, goal, plan);
  tell_first_failure(comparison);
  tell_report(comparison, terms_ ? "" : main_);
}

void Workbench::vary(const std::string& goal, std::size_t most_answers, const std::string& variable,
                     std::vector<std::int64_t> values) {
  const study::Growth growth =
      study::vary(engine_, goal, variable, std::move(values),
                  {.most_answers = most_answers, .on_progress = tell_progress});
  tell_first_failure(growth.points.back().comparison);
  tell_report(growth, main_);
}

void run_study(const Options& options, std::vector<std::string> workloads) {
  tell_report(
      study::run_study(options, {.workloads = std::move(workloads), .on_progress = tell_progress}),
      true);
}

}  // namespace lamprey::playground
