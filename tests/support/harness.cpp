#include "tests/support/harness.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <fstream>

namespace lamprey::testing {

std::vector<Options> all_settings() {
  std::vector<Options> settings;
  for (const std::string& strategy : StrategyRegistry().names()) {
    for (const bool annotations : {false, true}) {
      settings.emplace_back().strategy = strategy;
      settings.back().annotations = annotations;
    }
  }
  return settings;
}

Engine engine_for(std::string_view program, const Options& options) {
  Engine engine(options);
  engine.load_string(program, "test.mod");
  return engine;
}

std::string answers(Engine& engine, std::string_view goal, std::size_t most) {
  std::string text;
  Query query = engine.query(goal);
  for (std::size_t count = 0; count < most && query.next(); ++count) {
    const Answer answer = query.answer();
    std::string line;
    for (const auto& [name, value] : answer.bindings) {
      if (name != value)
        line.append(line.empty() ? "" : ", ").append(name).append(" = ").append(value);
    }
    text.append(count == 0 ? "" : "; ").append(line.empty() ? "yes" : line);
    for (const Answer::Constraint& pair : answer.constraints)
      text += " if " + pair.left + " =?= " + pair.right;
  }
  return text.empty() ? "no" : text;
}

std::string answers(std::string_view program, std::string_view goal) {
  Engine engine = engine_for(program);
  return answers(engine, goal);
}

Statistics statistics_of(Engine& engine, std::string_view goal) {
  Query query = engine.query(goal);
  EXPECT_TRUE(query.next()) << goal;
  return query.statistics();
}

std::string diagnostics_of(std::string_view program) {
  Engine engine;
  engine.options().all_warnings = true;
  std::vector<Diagnostic> found;
  try {
    found = engine.load_string(program, "test.mod");
  } catch (const SourceError& error) {
    found = error.diagnostics();
  }
  std::string text;
  for (const Diagnostic& one : found)
    text +=
        one.place + (one.is_error ? ": error: " : ": warning: ") + one.message + "\n" + one.detail;
  return text;
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

int choose(int bound) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, bound)); }

int affordable(int count) {
#ifdef LAMPREY_SANITIZED
  return count / 8;
#else
  return count;
#endif
}

void check_property(int cases, const std::function<void()>& property) {
  const char* seed = std::getenv("LAMPREY_TEST_SEED");  // NOLINT(concurrency-mt-unsafe)
  rc::detail::TestParams parameters;
  parameters.seed = seed != nullptr ? std::stoull(seed) : 2004;
  parameters.maxSuccess = affordable(cases);
  // The generators make hundreds of picks, and the message shows the case itself.
  parameters.disableShrinking = true;
  rc::detail::TestListenerAdapter listener;
  const auto result = rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{},
                                                parameters, listener);
  if (result.is<rc::detail::FailureResult>())
    FAIL() << result.get<rc::detail::FailureResult>().description;
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << "too many cases were discarded";
}

void require(bool condition, const std::string& description) {
  if (!condition) RC_FAIL(description);
}

void discard() { RC_DISCARD("outside what the reference can judge"); }

TemporaryFolder::TemporaryFolder() {
  std::string name = std::filesystem::temp_directory_path() / "lamprey test XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::filesystem::path& name,
                                             std::string_view bytes) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

}  // namespace lamprey::testing
