// The phrase grammar, in Spirit X3, over tokens.
#include "parser/dialects/teyjus/grammar.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/fusion/include/at_c.hpp>
#include <boost/spirit/home/x3.hpp>

#include "parser/dialects/teyjus/lexer.hpp"
#include "parser/syntax/habits.hpp"
#include "parser/syntax/nesting.hpp"

namespace lamprey::front {
namespace {

namespace x3 = boost::spirit::x3;
using TokenIterator = const Token*;
using K = TokenKind;

struct State {
  explicit State(Arena& arena) : arena(arena) {}

  Arena& arena;
  Declaration declaration;
  std::size_t depth = 0;
  // The furthest token at which a rule failed, and what could have stood there.
  TokenIterator furthest = nullptr;
  std::vector<std::string_view> expected;
};

template <typename Context>
State& state(const Context& context) {
  return x3::get<State>(context);
}

// One token of one of some kinds. Every run of tokens ends in End, which no rule takes.
struct TokenParser : x3::parser<TokenParser> {
  using attribute_type = const Token*;

  constexpr TokenParser(TokenKinds kinds, std::string_view what) : kinds(kinds), what(what) {}

  template <typename Context, typename Result, typename Attribute>
  bool parse(TokenIterator& next, TokenIterator /*end*/, const Context& context, Result& /*result*/,
             Attribute& attribute) const {
    if (next->is(kinds)) {
      x3::traits::move_to(next++, attribute);
      return true;
    }
    State& s = state(context);
    if (s.furthest == nullptr || next > s.furthest) {
      s.furthest = next;
      s.expected.clear();
    }
    if (next == s.furthest &&
        std::find(s.expected.begin(), s.expected.end(), what) == s.expected.end()) {
      s.expected.push_back(what);
    }
    return false;
  }

  TokenKinds kinds;
  std::string_view what;
};

// Bounds the recursion of its subject, and finds stack for it.
template <typename Subject>
struct Nested : x3::unary_parser<Subject, Nested<Subject>> {
  using attribute_type = const TypeSyntax*;

  constexpr explicit Nested(const Subject& subject) : x3::unary_parser<Subject, Nested>(subject) {}

  template <typename Context, typename Result, typename Attribute>
  bool parse(TokenIterator& next, TokenIterator end, const Context& context, Result& result,
             Attribute& attribute) const {
    const NestingLevel level(state(context).depth, next->place);
    const auto run = [&] { return this->subject.parse(next, end, context, result, attribute); };
    return platform::stack_is_low() ? on_new_stack(next->place, run) : run();
  }
};

constexpr TokenParser token(TokenKinds kinds, std::string_view what) { return {kinds, what}; }
constexpr auto skip(K kind, std::string_view what) { return x3::omit[token(kind, what)]; }

constexpr auto arrow = skip(K::Arrow, "'->'");
constexpr auto open = skip(K::Open, "'('");
constexpr auto close = skip(K::Close, "')'");
constexpr auto comma = skip(K::Comma, "','");
constexpr auto stop = skip(K::Stop, "'.'");

// Types.

const x3::rule<class TypeRule, const TypeSyntax*> type;
const x3::rule<class ApplicationRule, const TypeSyntax*> type_application;
const x3::rule<class AtomRule, const TypeSyntax*> type_atom;

template <typename Context>
void yield_type(Context& context, const Token* name, std::span<const TypeSyntax* const> parts) {
  Arena& arena = state(context).arena;
  x3::_val(context) = name == nullptr && parts.size() == 1
                          ? parts[0]
                          : arena.make(TypeSyntax{name, arena.array(parts)});
}

constexpr auto as_arrows = [](auto& context) { yield_type(context, nullptr, x3::_attr(context)); };
constexpr auto as_leaf = [](auto& context) { yield_type(context, x3::_attr(context), {}); };
constexpr auto as_it_is = [](auto& context) { x3::_val(context) = x3::_attr(context); };
constexpr auto as_application = [](auto& context) {
  using boost::fusion::at_c;
  yield_type(context, at_c<0>(x3::_attr(context)), at_c<1>(x3::_attr(context)));
};

constexpr auto type_name = token(K::Name, "a type");
constexpr auto type_variable = token({K::Variable, K::Anonymous}, "a type");

const auto type_def = (type_application % arrow)[as_arrows];
const auto type_application_def = (type_name >> *type_atom)[as_application] | type_atom[as_it_is];
const auto type_atom_def = type_name[as_leaf] | type_variable[as_leaf] |
                           open >> Nested(type)[as_it_is] >> close;

// A kind is read as a type whose only name is `type`.
const x3::rule<class KindRule, const TypeSyntax*> kind_arrows;
const x3::rule<class KindAtomRule, const TypeSyntax*> kind_atom;

const auto kind_arrows_def = (kind_atom % arrow)[as_arrows];
const auto kind_atom_def = token(K::Type, "'type'")[as_leaf] |
                           skip(K::Open, "'type'") >> Nested(kind_arrows)[as_it_is] >> close;

BOOST_SPIRIT_DEFINE(type, type_application, type_atom, kind_arrows, kind_atom)

// Declarations.

template <auto field>
constexpr auto set = [](auto& context) { state(context).declaration.*field = x3::_attr(context); };
template <auto field>
constexpr auto append =
    [](auto& context) { (state(context).declaration.*field).push_back(x3::_attr(context)); };

std::uint32_t length_of_kind(const TypeSyntax* kind, const Token& keyword) {
  std::uint32_t length = 1;
  for (; kind->token == nullptr; kind = kind->parts.back()) {
    for (const TypeSyntax* argument : kind->parts.first(kind->parts.size() - 1)) {
      if (argument->token == nullptr)
        throw Refusal(keyword.place, "each argument of a kind must be 'type' itself");
      ++length;
    }
  }
  return length;
}

constexpr auto measure_kind = [](auto& context) {
  Declaration& declaration = state(context).declaration;
  declaration.kind_length = length_of_kind(x3::_attr(context), *declaration.keyword);
};

constexpr auto keyword(TokenKinds kinds) {
  return token(kinds, "a keyword")[set<&Declaration::keyword>];
}

constexpr TokenKinds kHeadings{K::Module, K::Sig};
constexpr TokenKinds kPreamble{K::Import, K::Accumulate, K::AccumSig, K::UseSig};

constexpr auto name = token(K::Name, "a name")[append<&Declaration::names>];
constexpr auto names = name % comma;
constexpr auto module_name = name | token(K::Variable, "a name")[append<&Declaration::names>];
const auto kind = kind_arrows[measure_kind];
const auto declared_type = type[set<&Declaration::type>];
constexpr auto parameter = token(K::Variable, "a type variable")[append<&Declaration::parameters>];

const auto declaration =
    (keyword(kHeadings) >> module_name | keyword(kPreamble) >> module_name % comma |
     keyword(K::Kind) >> names >> kind | keyword(K::LocalKind) >> names >> -kind |
     keyword(K::Type) >> names >> declared_type |
     keyword(K::TypeAbbrev) >> (name | open >> name >> *parameter >> close) >> declared_type |
     keyword({K::Local, K::Closed, K::ExportDef, K::UseOnly}) >> names >> -declared_type |
     keyword(K::Fixity) >> names >>
         token(K::Integer, "a precedence")[set<&Declaration::precedence>]) >>
    stop;

Refusal syntax_error(const State& s) {
  const Token& found = *s.furthest;
  std::string hint;
  if (found.kind == K::Reserved || found.is_keyword) hint = "this name is reserved";
  if (found.text() == "=>") hint = kArrowOfTypeHint;
  if (found.place.source->text().substr(0, found.place.offset + 1).ends_with("=:="))
    hint = kSameValueHint;
  if (found.kind == K::String) hint = "a module is named without quotes or extension";
  return {found.place,
          fmt::format("expected {}, found {}", fmt::join(s.expected, " or "), found.describe()),
          hint};
}

template <typename Parser, typename Attribute>
void expect(TokenIterator& next, State& s, const Parser& parser, Attribute& attribute) {
  if (!x3::parse(next, TokenIterator{}, x3::with<State>(s)[parser], attribute))
    throw syntax_error(s);
}

void file_declaration(Unit& unit, Declaration found, bool is_first) {
  const bool is_signature = unit.is_signature;
  const Token& word = *found.keyword;
  const bool module_only =
      word.is({K::Module, K::Import, K::Accumulate, K::Local, K::LocalKind, K::Closed});
  if (is_signature ? module_only : word.kind == K::Sig) {
    throw Refusal(word.place, fmt::format("'{}' cannot stand in a {}", word.text(),
                                          is_signature ? "signature" : "module"));
  }
  if (word.is(kHeadings)) {
    if (!is_first) throw Refusal(word.place, fmt::format("'{}' must begin the file", word.text()));
    unit.name = found.names[0];
  } else if (!word.is(kPreamble)) {
    unit.declarations.push_back(std::move(found));
  } else if (unit.declarations.empty() && unit.clauses.empty()) {
    unit.preamble.push_back(std::move(found));
  } else {
    throw Refusal(word.place,
                  fmt::format("'{}' must come before all declarations and clauses", word.text()));
  }
}

void read_sentence(Unit& unit, TokenIterator first) {
  if (first->is_keyword) {
    State s(unit.arena);
    TokenIterator next = first;
    expect(next, s, declaration, x3::unused);
    file_declaration(unit, std::move(s.declaration), first == unit.tokens.data());
  } else if (unit.is_signature) {
    throw Refusal(first->place, fmt::format("expected a declaration, found {}", first->describe()),
                  first->text() == "pred" || first->text() == "mode"
                      ? "this is Elpi's syntax; write 'type p int -> o.'"
                      : "clauses belong in the .mod file");
  } else {
    unit.clauses.push_back(first);
  }
}

}  // namespace

std::unique_ptr<Unit> parse_unit(std::string name, std::string_view bytes, bool is_signature,
                                 const SharedAllowance& allowance, Diagnostics& diagnostics) {
  auto unit = std::make_unique<Unit>(std::move(name), bytes, is_signature, allowance);
  unit->arena.account().add(unit->source.bytes_held(), {&unit->source});
  unit->tokens = tokenize(unit->source, unit->arena.account(), diagnostics);
  for (TokenIterator next = unit->tokens.data(); next->kind != K::End;) {
    const TokenIterator first = next;
    const WorkSite site(allowance, first->place);
    bool valid = true;
    for (; !next->is({K::Stop, K::End}); ++next) valid = valid && next->kind != K::Invalid;
    if (next->kind == K::Stop) ++next;
    if (valid) diagnostics.attempt([&] { read_sentence(*unit, first); });
  }
  return unit;
}

const TypeSyntax* parse_type(const Token*& next, Arena& arena) {
  State s(arena);
  const TypeSyntax* result = nullptr;
  expect(next, s, type, result);
  return result;
}

}  // namespace lamprey::front
