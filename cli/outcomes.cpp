#include "cli/outcomes.hpp"

#include <fmt/format.h>

#include <iostream>
#include <utility>

#include "study/experiments/comparison.hpp"
#include "study/reports/answers.hpp"
#include "study/reports/profile_report.hpp"

namespace lamprey::cli {

using study::Comparison;
using study::Failure;
using study::Outcome;

Exit exit_of(const Outcome& outcome) {
  if (outcome.failure)
    return outcome.failed_by(Failure::Kind::Refused) ? Exit::Refused : Exit::Error;
  return outcome.answer_count > 0 && !outcome.halted ? Exit::Success : Exit::NoAnswer;
}

Exit exit_of(const Comparison& comparison) {
  Exit worst = comparison.disagreement.empty() ? Exit::Success : Exit::Error;
  for (const Outcome& run : comparison.runs) worst = std::max(worst, exit_of(run));
  for (const Comparison& term : comparison.left_out) worst = std::max(worst, exit_of(term));
  return worst;
}

std::string styled_answer(const Answer& answer) {
  return study::answer_text(answer, [](study::AnswerPart part, std::string_view text) {
    const Style style = part == study::AnswerPart::Name  ? Style::Bold
                        : part == study::AnswerPart::Yes ? Style::Good
                                                         : Style::Faint;
    return styled(text, style, Channel::Output);
  });
}

void report_trouble(const Outcome& outcome) {
  if (!outcome.failure) {
    if (outcome.was_cut_short)
      report_warning(fmt::format("{}, so answers may be missing", study::kCutShort));
  } else if (outcome.failed_by(Failure::Kind::Refused)) {
    report(outcome.diagnostics);
  } else {
    report_error(outcome.failure->place, outcome.failure->message, outcome.failure->detail);
  }
  report_notes(outcome.notes);
}

void report_trouble(const Comparison& comparison) {
  std::string last;
  for (const Outcome& run : comparison.runs) {
    if (run.failed_by(Failure::Kind::Limit)) {
      report_error(run.failure->place, fmt::format("{}: {}", study::setting_text(run.statistics),
                                                   run.failure->message));
      if (&run == &comparison.runs.back()) report_notes(run.notes);
    } else if (run.failure && std::exchange(last, run.failure->message) != run.failure->message) {
      report_trouble(run);
    }
  }
  if (!comparison.runs.empty() && !comparison.runs[0].failure) report_trouble(comparison.runs[0]);
  for (const Comparison& term : comparison.left_out) report_trouble(term);
  if (!comparison.disagreement.empty()) {
    report_error("", fmt::format("the strategies DISAGREE on '{}': {}", comparison.goal,
                                 comparison.disagreement));
  }
}

void write_no_if_failed(const Outcome& outcome) {
  if (outcome.status() != "no" || outcome.halted) return;
  LineTracker::start_line();
  write_output(styled("no", Style::Error, Channel::Output) + "\n");
}

void finish_goal(const Outcome& outcome, bool with_statistics) {
  report_trouble(outcome);
  if (outcome.failed_by(Failure::Kind::Refused)) return;
  if (with_statistics) std::cerr << study::statistics_text(outcome.statistics);
  if (!outcome.statistics.profile.empty()) std::cerr << study::profile_text(outcome.statistics);
}

}  // namespace lamprey::cli
