#include "parser/dialects/elpi/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "parser/dialects/elpi/lexer.hpp"
#include "platform/deep_stack.hpp"

namespace lamprey::front::elpi {

void for_each_head(TermSyntax* formula, const std::function<void(TermSyntax*)>& visit) {
  for (Terms unread{formula}; !unread.empty();) {
    TermSyntax* next = unread.back();
    unread.pop_back();
    if (is_conjunction(next) || is(next, "::", 2)) {
      unread.insert(unread.end(), next->parts.begin() + 1, next->parts.end());
    } else if (is_quantified(next, "pi")) {
      unread.push_back(next->parts[1]->parts[1]);
    } else if (is(next, ":-", 2) || is(next, "=>", 2)) {
      unread.push_back(next->parts[is(next, ":-", 2) ? 1 : 2]);
    } else if (next->kind == Form::Annotated) {
      unread.push_back(next->parts[0]);
    } else if (!name_of(next).empty() && !is(next, "[]", 0) && !is(next, kSpill, 1)) {
      visit(next);
    }
  }
}

TermSyntax* Reader::read_term(std::span<const Token> tokens, Arena& arena) const {
  Version version = version_;
  std::vector<std::string_view*> names;
  return macros_.expand(TermParser(tokens.data(), arena, version).whole_term(), arena, names);
}

Text Reader::read(std::span<const Source* const> sources, const Opener& open,
                  std::span<const std::string> flags, Diagnostics& diagnostics) {
  open_ = &open;
  flags_ = flags;
  diagnostics_ = &diagnostics;
  version_ = {};
  for (const Source* source : sources) read_file(*source);
  uses_.clear();
  return std::exchange(text_, {});
}

void Reader::read_file(const Source& source) {
  if (platform::stack_is_low()) return platform::on_new_stack([&] { read_file(source); });
  const std::vector<Item> items = parse_file(
      tokens_.emplace_back(elpi::tokenize(source, *diagnostics_)), arena_, version_, *diagnostics_);
  // A macro may be used above its definition.
  for (const Item& item : items) {
    if (item.sort == Item::Sort::Macro)
      diagnostics_->attempt([&] { macros_.define(item.rule.term, false); });
  }
  std::vector<Block> blocks{{uses_.size()}};
  for (const Item& item : items) {
    if (item.condition.empty() || std::ranges::count(flags_, item.condition) > 0)
      diagnostics_->attempt([&] { take(item, blocks); });
  }
  if (blocks.size() > 1) diagnostics_->add({blocks.back().place, "this block is never closed"});
  close(blocks.front());
}

void Reader::take(const Item& item, std::vector<Block>& blocks) {
  for (std::string_view* name : item.kind_names) uses_.push_back({name, true});
  switch (item.sort) {
    case Item::Sort::Declarations:
      for (const Declared& declared : item.declarations) {
        uses_.push_back({&text_.declarations.emplace_back(declared).name,
                         declared.sort != Declared::Sort::Constant, true});
      }
      return;
    case Item::Sort::Rule: return add_rule(item.rule);
    case Item::Sort::Macro: return macros_.define(item.rule.term, true);
    case Item::Sort::Open:
      if (open_blocks_ == kDeepestBlock)
        throw Refusal(item.rule.place, fmt::format("blocks nest deeper than {}", kDeepestBlock));
      ++open_blocks_;
      return blocks.push_back(
          {uses_.size(), item.words.empty() ? "" : item.words[0].text, item.rule.place});
    case Item::Sort::Close:
      if (blocks.size() == 1) throw Refusal(item.rule.place, "this '}' closes no block");
      --open_blocks_;
      close(blocks.back());
      return blocks.pop_back();
    case Item::Sort::Shorten:
      for (const Item::Word& word : item.words)
        blocks.back().shortened.emplace_back(uses_.size(), word);
      return;
    case Item::Sort::Accumulate:
      for (const Item::Word& file : item.words) {
        for (const Source* source : (*open_)(file.text, file.place)) read_file(*source);
      }
  }
}

void Reader::add_rule(Rule rule) {
  std::vector<std::string_view*> names;
  rule.term = macros_.expand(rule.term, arena_, names);
  std::set<const std::string_view*> heads;
  for_each_head(rule.term, [&](TermSyntax* atom) { heads.insert(&head_of(atom)->text); });
  for (std::string_view* name : names) uses_.push_back({name, false, heads.contains(name)});
  text_.rules.push_back(rule);
}

// The blocks inside it are closed already, so their own names are out of its reach.
void Reader::close(const Block& block) {
  std::unordered_map<std::string_view, std::string_view> meanings;
  const auto meaning_of = [&](std::string_view name) {
    const auto found = meanings.find(name);
    return found != meanings.end() ? found->second : name;
  };
  auto next = block.shortened.begin();
  for (std::size_t i = block.shortened.empty() ? uses_.size() : next->first; i < uses_.size();
       ++i) {
    for (; next != block.shortened.end() && next->first <= i; ++next)
      meanings.insert_or_assign(next->second.text, meaning_of(next->second.meaning));
    *uses_[i].name = meaning_of(*uses_[i].name);
  }
  if (block.name_space.empty()) return;

  const std::span<const Use> own = std::span(uses_).subspan(block.first_use);
  std::array<std::unordered_map<std::string_view, std::string_view>, 2> full;
  for (const Use& use : own) {
    if (!use.defines) continue;
    std::string_view& spelling = full.at(use.is_kind ? 1 : 0)[*use.name];
    if (spelling.empty()) spelling = arena_.copy(fmt::format("{}.{}", block.name_space, *use.name));
  }
  for (const Use& use : own) {
    const auto& spellings = full.at(use.is_kind ? 1 : 0);
    if (const auto found = spellings.find(*use.name); found != spellings.end())
      *use.name = found->second;
  }
}

}  // namespace lamprey::front::elpi
