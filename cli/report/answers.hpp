// Answers and statistics as people read them.
#pragma once

#include "cli/solving.hpp"

namespace lamprey::cli {

// Empty unless a pair is left that Huet's search would try.
std::string_view huet_advice(const Answer& answer);
// Styled text has colour if standard output takes it.
enum class Look : std::uint8_t { Styled, Plain };
std::string answer_text(const Answer& answer, Look look = Look::Styled);
std::string statistics_text(const Statistics& statistics);
std::string profile_text(const Statistics& statistics);

// After a goal whose answers were written as they came: `no`, trouble, statistics and profile.
void finish_goal(const Outcome& outcome, bool with_statistics);

}  // namespace lamprey::cli
