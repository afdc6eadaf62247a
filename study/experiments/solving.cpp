#include "study/experiments/solving.hpp"

#include <fmt/format.h>

#include <ostream>
#include <utility>

namespace lamprey::study {
namespace {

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
  std::size_t bytes = kOverhead + answer.shape.size();
  for (const Answer::Binding& binding : answer.bindings) bytes += kOverhead + binding.text.size();
  for (const Answer::Constraint& pair : answer.constraints)
    bytes += kOverhead + pair.left.size() + pair.right.size();
  for (const Answer::Suspended& waiting : answer.suspended) {
    bytes += kOverhead + waiting.goal.size();
    for (const auto* texts : {&waiting.keys, &waiting.assumed}) {
      for (const std::string& text : *texts) bytes += kOverhead + text.size();
    }
  }
  return bytes;
}

// Until there are statistics, it has only the setting.
Outcome outcome_under(const Options& options) {
  Outcome outcome;
  outcome.statistics.strategy = options.strategy;
  outcome.statistics.annotations = options.annotations;
  outcome.statistics.conditions = options.conditions;
  return outcome;
}

void note_failure(Outcome& outcome, const std::function<void()>& work) {
  try {
    work();
  } catch (const SourceError& error) {
    outcome.diagnostics = error.diagnostics();
    outcome.failure = describe_exception();
  } catch (...) {
    outcome.failure = describe_exception();
  }
}

}  // namespace

Failure describe_exception() {
  using Kind = Failure::Kind;
  try {
    throw;
  } catch (const SourceError& error) {
    return {Kind::Refused, "", error.what()};
  } catch (const LimitError& error) {
    return {Kind::Limit, error.place(), error.what(), error.detail()};
  } catch (const RuntimeError& error) {
    return {Kind::Error, error.place(), error.what(), error.detail()};
  } catch (const std::bad_alloc&) {
    return {Kind::Limit, "", system_memory_message()};
  } catch (const std::exception& error) {
    return {Kind::Error, "", error.what()};
  }
}

std::string_view Outcome::status() const {
  if (failure) return "error";
  return answer_count > 0 ? "yes" : "no";
}

Outcome solve(Engine& engine, const std::string& goal, const AnswerHandler& handler) {
  Outcome outcome = outcome_under(engine.options());
  outcome.goal = goal;
  std::optional<Query> query;
  note_failure(outcome, [&] {
    query = engine.query(goal);
    outcome.diagnostics = query->warnings();
    if (handler.on_start) handler.on_start(outcome.diagnostics);
    for (bool more = true; more && query->next();) {
      const Answer answer = query->answer(handler.style);
      ++outcome.answer_count;
      more = handler.on_answer(answer, *query);
    }
  });
  if (!query) return outcome;
  outcome.statistics = query->statistics();
  outcome.notes = query->notes();
  outcome.halted = query->halted();
  outcome.was_cut_short = query->was_cut_short();
  if (outcome.was_cut_short && outcome.answer_count == 0 && !outcome.failure) {
    outcome.failure = {Failure::Kind::Limit, "",
                       fmt::format("no answer was found, but {}", kCutShort)};
  }
  return outcome;
}

Outcome record(Engine& engine, const std::string& goal, std::size_t most_answers,
               const AnswerStyle& style) {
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
  Outcome outcome = solve(engine, goal, {{}, keep, style});
  engine.options().output = before;
  outcome.answers = std::move(answers);
  outcome.output = recording.take();
  return outcome;
}

Outcome record_reduction(Engine& engine, const std::function<Reduction()>& reduce) {
  Outcome outcome = outcome_under(engine.options());
  note_failure(outcome, [&] {
    Reduction reduction = reduce();
    outcome.output = std::move(reduction.normal_form);
    outcome.statistics = std::move(reduction.statistics);
    outcome.answer_count = 1;
  });
  return outcome;
}

}  // namespace lamprey::study
