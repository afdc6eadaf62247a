#include "cli/solving.hpp"

#include <fmt/format.h>

#include <utility>

namespace lamprey::cli {
namespace {

constexpr const char* kCutShort = "--huet-depth cut the search short";

class Recording final : public std::streambuf {
 public:
  explicit Recording(std::size_t limit) : left_(limit) {}

  void charge(std::size_t bytes) {
    if (bytes > left_)
      throw LimitError(Limit::Memory,
                       "the answers and output outgrew the memory limit (--max-memory)");
    left_ -= bytes;
  }
  std::string take() { return std::move(text_); }

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    charge(static_cast<std::size_t>(count));
    text_.append(bytes, static_cast<std::size_t>(count));
    return count;
  }

  std::string text_;
  std::size_t left_;
};

// With what it takes to hold it, and to write it as JSON.
std::size_t size_of(const Answer& answer) {
  constexpr std::size_t kOverhead = 256;
  std::size_t bytes = kOverhead;
  for (const Answer::Binding& binding : answer.bindings) bytes += kOverhead + binding.text.size();
  for (const Answer::Constraint& pair : answer.constraints)
    bytes += kOverhead + pair.left.size() + pair.right.size();
  return bytes;
}

}  // namespace

Exit Outcome::exit() const {
  if (failure) return failure->exit;
  return answer_count > 0 && !halted ? Exit::Success : Exit::NoAnswer;
}

std::string_view Outcome::status() const {
  if (failure) return "error";
  return answer_count > 0 ? "yes" : "no";
}

Outcome solve(Engine& engine, const std::string& goal, const AnswerHandler& handler) {
  Outcome outcome;
  outcome.goal = goal;
  outcome.statistics.strategy = engine.options().strategy;
  outcome.statistics.annotations = engine.options().annotations;
  outcome.statistics.conditions = engine.options().conditions;
  std::optional<Query> query;
  try {
    query = engine.query(goal);
    outcome.diagnostics = query->warnings();
    if (handler.on_start) handler.on_start(outcome.diagnostics);
    for (bool more = true; more && query->next();) {
      const Answer answer = query->answer(handler.style);
      ++outcome.answer_count;
      more = handler.on_answer(answer, *query);
    }
  } catch (const SourceError& error) {
    outcome.diagnostics = error.diagnostics();
    outcome.failure = describe_exception();
  } catch (...) {
    outcome.failure = describe_exception();
  }
  if (!query) return outcome;
  outcome.statistics = query->statistics();
  outcome.notes = query->notes();
  outcome.halted = query->halted();
  outcome.was_cut_short = query->was_cut_short();
  if (outcome.was_cut_short && outcome.answer_count == 0 && !outcome.failure) {
    outcome.failure = {Exit::Error, "", fmt::format("no answer was found, but {}", kCutShort),
                       true};
  }
  return outcome;
}

Outcome record(Engine& engine, const std::string& goal, std::size_t most_answers) {
  Recording recording(engine.options().max_memory / 4);
  std::ostream output(&recording);
  output.exceptions(std::ios::badbit);
  std::vector<Answer> answers;
  const auto keep = [&](const Answer& answer, const Query& /*query*/) {
    recording.charge(size_of(answer));
    answers.push_back(answer);
    return answers.size() < most_answers;
  };
  std::ostream* before = std::exchange(engine.options().output, &output);
  Outcome outcome = solve(engine, goal, {{}, keep});
  engine.options().output = before;
  outcome.answers = std::move(answers);
  outcome.output = recording.take();
  return outcome;
}

void report_trouble(const Outcome& outcome) {
  if (!outcome.failure) {
    if (outcome.was_cut_short)
      report_warning(fmt::format("{}, so answers may be missing", kCutShort));
  } else if (outcome.failure->exit == Exit::Refused) {
    report(outcome.diagnostics);
  } else {
    report_error(outcome.failure->place, outcome.failure->message, outcome.failure->detail);
  }
  report_notes(outcome.notes);
}

bool load_with_advice(Engine& engine, const std::string& file, bool is_quiet) {
  engine.options().all_warnings = !is_quiet;
  try {
    report_briefly(engine.load_file(program_path(file)), !is_quiet);
    return true;
  } catch (const SourceError& error) {
    report_briefly(error.diagnostics(), !is_quiet);
    return false;
  }
}

std::filesystem::path program_path(const std::string& file) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(file, ignored)) return file;
  for (const char* extension : {".mod", ".elpi"}) {
    if (std::filesystem::exists(file + extension, ignored)) return file + extension;
  }
  return file;
}

}  // namespace lamprey::cli
