// Elpi's operators. They are fixed: the spelling of a name says whether it is one.
#pragma once

#include <string_view>

#include "parser/syntax/operator.hpp"

namespace lamprey::front::elpi {

constexpr int kConjunction = 5;

// It has no fixity if the name is no operator.
Operator operator_of(std::string_view name);

}  // namespace lamprey::front::elpi
