// A page has no environment, and can start no process.
#include "platform/processes.hpp"

#include <system_error>

namespace lamprey::platform {
namespace {

class NoShell final : public std::error_category {
  const char* name() const noexcept override { return "browser"; }
  std::string message(int /*code*/) const override { return "a browser has no shell"; }
};

}  // namespace

std::optional<std::string> environment_variable(const std::string& /*name*/) {
  return std::nullopt;
}

Shell::Shell(const std::string& /*command*/, std::optional<int> /*output*/,
             const std::vector<std::string>& /*parameters*/) {
  static const NoShell kNoShell;
  throw std::system_error(1, kNoShell);
}

Shell::~Shell() { static_cast<void>(process_); }
std::optional<int> Shell::status() { return status_; }
int Shell::wait() { return status_.value_or(-1); }

}  // namespace lamprey::platform
