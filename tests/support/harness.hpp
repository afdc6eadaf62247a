// What many of the suites share.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>

#include "lamprey/engine.hpp"

namespace lamprey::testing {

// Every strategy, without and with annotations.
std::vector<Options> all_settings();

Engine engine_for(std::string_view program, const Options& options = {});
// The answers as "X = a, Y = b; yes", or "no".
std::string answers(Engine& engine, std::string_view goal, std::size_t most = 100);
std::string answers(std::string_view program, std::string_view goal);
// After its first answer, which it must have.
Statistics statistics_of(Engine& engine, std::string_view goal);
// All the errors and warnings, as the command shows them.
std::string diagnostics_of(std::string_view program);
std::string repeated(std::string_view text, std::size_t times);

// A number below `bound`, picked by RapidCheck. Only inside a property.
int choose(int bound);
// `count`, or an eighth of it under a sanitizer, which makes each case about that much slower.
int affordable(int count);
// Fails the test, with RapidCheck's report, unless the property holds for affordable(cases) inputs.
// The seed is fixed; LAMPREY_TEST_SEED sets another.
void check_property(int cases, const std::function<void()>& property);
// Inside a property.
void require(bool condition, const std::string& description);
[[noreturn]] void discard();

class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace lamprey::testing
