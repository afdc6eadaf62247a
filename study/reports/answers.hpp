// Answers and statistics as people read them.
#pragma once

#include "lamprey/engine.hpp"

namespace lamprey::study {

// Empty unless a pair is left that Huet's search would try.
std::string_view huet_advice(const Answer& answer);
// A terminal may give the parts of an answer colours.
enum class AnswerPart : std::uint8_t { Name, Yes, Advice };
using Highlighter = std::string (*)(AnswerPart, std::string_view);
std::string answer_text(const Answer& answer, Highlighter highlight = nullptr);
std::string statistics_text(const Statistics& statistics);

}  // namespace lamprey::study
