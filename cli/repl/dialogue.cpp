#include "cli/repl/dialogue.hpp"

#include <fmt/format.h>

#include "cli/wrapping.hpp"

namespace lamprey::cli {
namespace {

constexpr std::size_t kTermHang = 4;
constexpr AnswerStyle kWholeForPeople{.bracket_lists = true};
constexpr AnswerStyle kShortForPeople{.bracket_lists = true, .most_bytes = 600};

class Dialogue {
 public:
  explicit Dialogue(LineReader& reader) : reader_(reader) {}

  // Returns whether to look for another answer.
  bool show(Answer answer, Query& query) {
    for (;;) {
      LineTracker::start_line();
      write_output(wrapped(styled_answer(answer), Wrap::Terms, Channel::Output, kTermHang));
      flush_output();
      const char key = ask(query.may_have_more(), answer.is_abridged);
      if (key == 'w') {
        answer = query.answer(kWholeForPeople);
        continue;
      }
      wants_all_ = key == 'a';
      wants_more_ = key != 0 && kMoreKeys.find(key) != std::string_view::npos;
      if (wants_more_) write_output(";\n");
      return wants_more_;
    }
  }

  StepCommand step() {
    LineTracker::start_line();
    switch (reader_.ask("[c]reep, [s]kip, [f]ail, [a]bort or [l]eap? ", "csfal ")) {
      case 'c':
      case ' ':
      case '\n': return StepCommand::Creep;
      case 's': return StepCommand::Skip;
      case 'f': return StepCommand::Fail;
      case 'l': return StepCommand::Leap;
      default: break;
    }
    was_aborted_ = true;
    return StepCommand::Abort;
  }

  bool wanted_more() const { return wants_more_; }
  bool was_aborted() const { return was_aborted_; }

 private:
  static constexpr std::string_view kMoreKeys = "; nya";

  char ask(bool may_have_more, bool is_abridged) {
    if (!reader_.is_interactive()) return may_have_more ? reader_.ask("", ";") : '\0';
    if (wants_all_ && may_have_more) return 'a';
    if (!may_have_more && !is_abridged) return 0;
    return reader_.ask(
        fmt::format("{}{}Enter to stop", may_have_more ? "; for more, a for all, " : "",
                    is_abridged ? "w for the whole answer, " : ""),
        fmt::format("{}{}.q", may_have_more ? kMoreKeys : "", is_abridged ? "w" : ""));
  }

  LineReader& reader_;
  bool wants_more_ = false;
  bool wants_all_ = false;
  bool was_aborted_ = false;
};

}  // namespace

study::Outcome converse(Engine& engine, LineReader& reader, const std::string& goal,
                        Manner manner) {
  Dialogue dialogue(reader);
  const Options before = engine.options();
  engine.options().format_trace = [](std::string_view line) {
    return wrapped(line, Wrap::Terms, Channel::Errors, kTermHang);
  };
  if (manner.steps) {
    if (!before.trace) engine.options().trace.emplace();
    engine.options().on_port = [&] { return dialogue.step(); };
  }
  const auto show = [&](const Answer& answer, Query& query) {
    return dialogue.show(answer, query);
  };
  study::Outcome outcome = study::solve(
      engine, goal, {report, show, reader.is_interactive() ? kShortForPeople : AnswerStyle{}});
  engine.options() = before;
  reader.end_query();
  if (dialogue.was_aborted()) {
    write_output("aborted\n");
    return outcome;
  }
  if (dialogue.wanted_more()) outcome.answer_count = 0;
  write_no_if_failed(outcome);
  finish_goal(outcome, manner.shows_statistics);
  return outcome;
}

}  // namespace lamprey::cli
