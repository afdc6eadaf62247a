#include "parser/dialects/elpi/operators.hpp"

#include <algorithm>
#include <array>

namespace lamprey::front::elpi {
namespace {

// One that ends in `_` stands for all that begin with the rest.
struct Spelling {
  std::string_view text;
  Operator op;
};

constexpr auto kSpellings = [] {
  using enum Fixity;
  // clang-format off
  return std::to_array<Spelling>({
      {":-", {InfixRight, 1}}, {"?-", {InfixRight, 1}}, {";", {InfixRight, 2}},
      {",", {InfixRight, kConjunction}}, {"&", {InfixRight, kConjunction}},
      {"->", {InfixRight, 6}}, {"=>", {InfixRight, 7}},
      {"=", {Infix, 8}}, {"==", {Infix, 8}}, {"is", {Infix, 8}}, {"=<", {Infix, 8}},
      {"<_", {Infix, 8}}, {">_", {Infix, 8}}, {"::", {InfixRight, 9}}, {"'_", {Infix, 10}},
      {"^_", {InfixLeft, 11}}, {"+_", {InfixLeft, 11}}, {"-", {InfixLeft, 11}},
      {"*_", {InfixLeft, 12}}, {"/", {InfixLeft, 12}}, {"div", {InfixLeft, 12}}, {"mod", {InfixLeft, 12}},
      {"--_", {InfixRight, 13}}, {"`_", {Infix, 14}}, {"==_", {InfixRight, 15}}, {"=!=>", {InfixRight, 15}},
      {"||_", {InfixRight, 16}}, {"&&_", {InfixRight, 17}}, {"#_", {InfixLeft, 18}},
      {"~_", {PrefixRight, 19}}, {"?_", {PostfixLeft, 20}}});
  // clang-format on
}();

// As in i+, r< and s=<.
std::string_view without_type_letter(std::string_view name) {
  constexpr auto kSigns =
      std::to_array<std::string_view>({"+", "-", "*", "~", "<", ">", "=<", ">="});
  const bool is_typed = name.size() > 1 && std::string_view("irs").find(name[0]) != name.npos &&
                        std::ranges::count(kSigns, name.substr(1)) > 0;
  return is_typed ? name.substr(1) : name;
}

}  // namespace

Operator operator_of(std::string_view name) {
  const bool is_quoted =
      name.size() > 1 && (name[0] == '\'' || name[0] == '`') && name.back() == name[0];
  if (is_quoted) return {};
  name = without_type_letter(name);
  for (const auto& [text, op] : kSpellings) {
    if (!name.starts_with(text[0])) continue;
    if (text.back() == '_' ? name.starts_with(text.substr(0, text.size() - 1)) : name == text)
      return op;
  }
  return {};
}

}  // namespace lamprey::front::elpi
