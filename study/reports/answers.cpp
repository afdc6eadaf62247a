#include "study/reports/answers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "study/experiments/wording.hpp"

namespace lamprey::study {

std::string_view huet_advice(const Answer& answer) {
  const auto is_flex_rigid = [](const Answer::Constraint& pair) { return pair.is_flex_rigid; };
  if (std::none_of(answer.constraints.begin(), answer.constraints.end(), is_flex_rigid)) return "";
  return "a flex-rigid pair is left; --unify huet would try to solve it";
}

std::string answer_text(const Answer& answer, Highlighter highlight) {
  const auto as = [highlight](AnswerPart part, std::string_view text) {
    return highlight != nullptr ? highlight(part, text) : std::string(text);
  };
  std::string text;
  for (const auto& [name, value] : answer.bindings) {
    if (name != value) text += fmt::format("{} = {}\n", as(AnswerPart::Name, name), value);
  }
  if (text.empty()) text = as(AnswerPart::Yes, "yes") + "\n";
  if (!answer.constraints.empty()) text += "unsolved pairs:\n";
  for (const Answer::Constraint& pair : answer.constraints)
    text += fmt::format("  {} =?= {}\n", pair.left, pair.right);
  if (const std::string_view advice = huet_advice(answer); !advice.empty())
    text += as(AnswerPart::Advice, fmt::format("% {}", advice)) + "\n";
  if (!answer.suspended.empty()) text += "suspended goals:\n";
  for (const auto& [goal, keys, assumed] : answer.suspended) {
    const std::string on = keys.empty() ? "nothing" : fmt::to_string(fmt::join(keys, ", "));
    text += fmt::format("  {}{}{}  {}\n", fmt::join(assumed, ", "), assumed.empty() ? "" : " ?- ",
                        goal, as(AnswerPart::Advice, "% waits on " + on));
  }
  return text;
}

std::string statistics_text(const Statistics& s) {
  const Meter& meter = s.reducer;
  std::string text =
      fmt::format("strategy   {}, annotations {}\n", s.strategy, s.annotations ? "on" : "off");
  if (s.conditions != Conditions{}) text += fmt::format("conditions {}\n", s.conditions.text());
  text += fmt::format("run        {}, {} inferences, {} Huet steps\n", duration_text(s.seconds),
                      count_text(s.inferences), count_text(s.huet_steps));
  text += fmt::format("reducer    {} cells ({} bytes) in {} nodes; {} calls, {} β-steps\n",
                      count_text(meter.cells), count_text(meter.bytes()), count_text(meter.nodes()),
                      count_text(meter.calls), count_text(meter.beta_steps));
  text += fmt::format("  by kind  {} application, {} abstraction, {} suspension, {} environment\n",
                      count_text(meter.applications), count_text(meter.abstractions),
                      count_text(meter.suspensions), count_text(meter.environments));
  text += fmt::format("heap       {} cells in all, peak {}\n", count_text(s.heap_cells),
                      size_text(s.peak_bytes));
  text += fmt::format("collector  {} collections", count_text(s.collections));
  if (s.collections > 0)
    text += fmt::format(", {}, peak live {}", duration_text(s.gc_seconds),
                        size_text(s.peak_live_bytes));
  return text + fmt::format("\nmeter      {} term nodes; {} scratch cells off the heap\n",
                            count_text(meter.term_nodes()), count_text(meter.scratch_cells));
}

}  // namespace lamprey::study
