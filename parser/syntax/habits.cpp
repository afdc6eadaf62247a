#include "parser/syntax/habits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>

#include "parser/syntax/spaces.hpp"

namespace lamprey::front {
namespace {

constexpr std::uint32_t kLongestBinder = 60;
// What other notations end a binder with.
constexpr std::string_view kForeignEndings = ".,";

// As in `pi x y.`: a quantifier, some names, and one sign.
struct FalseBinder {
  Place place;
  std::string_view quantifier;
  std::vector<std::string> names;
};

std::optional<FalseBinder> false_binder_at(const Source& source, std::uint32_t offset,
                                           std::string_view endings) {
  namespace x3 = boost::spirit::x3;
  const auto letter = x3::char_("a-zA-Z0-9_'");
  const auto space = x3::omit[x3::char_(" \t") | wide_space];
  const auto name = x3::rule<class BoundName, std::string>() = +letter;
  const char* const start = source.text().data() + offset;
  const char* const end = end_of(source.text());
  if (const char* before = start - (offset > 0 ? 1 : 0); x3::parse(before, start, letter))
    return std::nullopt;
  const char* next = start;
  if (!x3::parse(next, end, x3::lit("pi") | "sigma")) return std::nullopt;
  FalseBinder binder{{}, {start, next}, {}};
  if (!x3::parse(next, end, +(+space >> name) >> *space, binder.names) || next == end ||
      endings.find(*next++) == std::string_view::npos)
    return std::nullopt;
  binder.place = {&source, offset, static_cast<std::uint32_t>(next - start)};
  return binder;
}

// The nearest that lists the name, and begins at most `reach` bytes before it.
std::optional<FalseBinder> false_binder_of(const Place& name, std::uint32_t reach,
                                           std::string_view endings) {
  if (name.source == nullptr) return std::nullopt;
  // Elpi's names may hold a dot, as `x.p` does in `pi x.p x`.
  const std::string_view spelling = name.text().substr(0, name.text().find('.'));
  const std::uint32_t first = name.offset - std::min(name.offset, reach);
  for (std::uint32_t offset = name.offset; offset-- > first;) {
    const char initial = name.source->text()[offset];
    if (initial != 'p' && initial != 's') continue;
    std::optional<FalseBinder> binder = false_binder_at(*name.source, offset, endings);
    if (binder && std::ranges::count(binder->names, spelling) > 0) return binder;
  }
  return std::nullopt;
}

bool lies_in(const Place& name, const FalseBinder& binder) {
  return name.offset < binder.place.offset + binder.place.length;
}

std::string written_rightly(const FalseBinder& binder) {
  std::string meant;
  for (const std::string& name : binder.names)
    meant += fmt::format("{} {}\\ ", binder.quantifier, name);
  return fmt::format("write '{}G'", meant);
}

Refusal refusal_of(const FalseBinder& binder) {
  return {binder.place, fmt::format("{} binds no name", in_quotes(binder.place.text())),
          "a binder ends in a backslash: " + written_rightly(binder)};
}

}  // namespace

std::optional<Refusal> prolog_prompt(const Place& place, bool is_query) {
  if (!place.text().starts_with("?-") && place.text() != ":-") return std::nullopt;
  const Place sign{place.source, place.offset, 2};
  if (is_query) {
    return Refusal(sign, fmt::format("a query does not begin with '{}'", sign.text()),
                   "write the goal alone");
  }
  return Refusal(sign,
                 fmt::format("a file cannot hold a query or directive '{} GOAL.'", sign.text()),
                 "write 'main :- GOAL.', which 'lamprey run' solves, or give the goal with -q");
}

std::optional<Refusal> binder_without_backslash(const Place& name) {
  const std::optional<FalseBinder> binder = false_binder_of(name, kLongestBinder, kForeignEndings);
  return binder && lies_in(name, *binder) ? std::optional(refusal_of(*binder)) : std::nullopt;
}

std::optional<Refusal> after_binder_without_backslash(const Place& name) {
  constexpr std::uint32_t kFewLines = 300;
  const std::optional<FalseBinder> binder = false_binder_of(name, kFewLines, kForeignEndings);
  return binder ? std::optional(refusal_of(*binder)) : std::nullopt;
}

std::optional<Refusal> backslash_before_name(const Place& name) {
  if (name.source == nullptr || name.offset == 0) return std::nullopt;
  const std::string_view text = name.source->text();
  const std::string_view after = text.substr(name.offset + name.length);
  // In `x\y.` the backslash ends a binder, as it should.
  const bool stands_alone =
      name.offset == 1 || text[name.offset - 2] == ' ' || text[name.offset - 2] == '(';
  if (text[name.offset - 1] != '\\' || !stands_alone ||
      !(after.starts_with('.') || after.starts_with(" ->")))
    return std::nullopt;
  return Refusal(
      name, fmt::format("undeclared constant {}", in_quotes(name.text())),
      fmt::format("an abstraction is written '{}\\ T', with the backslash after the name",
                  name.text()));
}

std::optional<Refusal> binder_of_several_names(const Place& name) {
  const std::optional<FalseBinder> binder = false_binder_of(name, kLongestBinder, "\\");
  if (!binder || binder->names.size() < 2 || !lies_in(name, *binder)) return std::nullopt;
  return Refusal(binder->place, fmt::format("'{}' binds only one name", binder->quantifier),
                 written_rightly(*binder));
}

std::string_view habit_hint(std::string_view name) {
  constexpr std::string_view kImplies =
      "implication is written 'D => G', and Prolog's (C -> T ; E) is 'if C T E'";
  constexpr std::string_view kUnequal = "to say that terms differ, write 'not (X = Y)'";
  constexpr std::string_view kAssume = "'D => G' assumes the clause D while G runs";
  constexpr std::string_view kTrace = "to follow calls, use --trace, or :trace at the top level";
  constexpr auto kHabits = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"->", kImplies},
      {"<-", "a clause is written 'H :- G'"},
      {"\\+", "Prolog's \\+ G is written 'not G'"},
      {"\\=", kUnequal},
      {"!=", kUnequal},
      {"/=", kUnequal},
      {"<>", kUnequal},
      {"=:=", kSameValueHint},
      {"&&", "conjunction is ','"},
      {"rem", "the remainder is 'mod'"},
      {"assert", kAssume},
      {"asserta", kAssume},
      {"assertz", kAssume},
      {"argv", "the words after -- are the argument of 'main': write 'main Args :- ...'"},
      {"trace", kTrace},
      {"notrace", kTrace},
      {"spy", kTrace},
      {"consult", "a file takes in another by 'accumulate NAME.', and the top level by :load FILE"},
  });
  if (name.size() > 1 && name.starts_with('\'')) return "a string is written in double quotes";
  const auto found =
      std::ranges::find_if(kHabits, [&](const auto& habit) { return habit.first == name; });
  return found != kHabits.end() ? found->second : "";
}

}  // namespace lamprey::front
