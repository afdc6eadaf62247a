// The sentences of one file, as they are written.
#pragma once

#include "parser/dialects/elpi/term_parser.hpp"
#include "parser/dialects/elpi/text.hpp"

namespace lamprey::front::elpi {

// Of namespaces within one another, whose names grow at each level.
constexpr std::size_t kDeepestBlock = 100;

struct Item {
  enum class Sort : std::uint8_t { Declarations, Rule, Macro, Open, Close, Shorten, Accumulate };

  // The name of a namespace; a file; or a short name and what it stands for.
  struct Word {
    std::string_view text;
    Place place;
    std::string_view meaning{};
  };

  Sort sort = Sort::Declarations;
  std::vector<Declared> declarations;
  // A macro is a rule too: its name and parameters, `:-`, and its body.
  Rule rule;
  // If it opens a block of rules over stored goals.
  std::optional<BlockHeader> header;
  // The flag that `:if` makes it depend on, if any.
  std::string condition;
  std::vector<Word> words;
  std::vector<std::string_view*> kind_names;
};

// The items point into the tokens and the arena.
std::vector<Item> parse_file(std::span<const Token> tokens, Arena& arena, Version& version,
                             Diagnostics& diagnostics);

}  // namespace lamprey::front::elpi
