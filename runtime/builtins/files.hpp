// Files as streams. Unlike the standard library's, they are closed in the commands that `system`
// runs, and they watch the query's limits while a pipe makes them wait. All fail by
// std::system_error.
#pragma once

#include <iosfwd>
#include <memory>
#include <string>

#include "lamprey/input.hpp"
#include "lamprey/limits.hpp"

namespace lamprey {

// How long a wait goes on between two looks at the limits.
constexpr std::chrono::milliseconds kPatience{20};

std::unique_ptr<std::istream> open_to_read(const std::string& path);
std::unique_ptr<std::ostream> open_to_write(const std::string& path, bool append,
                                            Watchdog& watchdog);

}  // namespace lamprey
