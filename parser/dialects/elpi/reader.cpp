#include "parser/dialects/elpi/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "parser/dialects/elpi/lexer.hpp"
#include "platform/deep_stack.hpp"

namespace lamprey::front::elpi {

namespace {

// A name that begins with a dot is out of the reach of namespaces, and loses the dot after them.
bool is_global(std::string_view name) { return name.starts_with('.'); }
void drop_dot(std::string_view& name) { name.remove_prefix(is_global(name) ? 1 : 0); }

}  // namespace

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
  TermSyntax* term =
      macros_.expand(TermParser(tokens.data(), arena, version).whole_term(), arena, names);
  for (std::string_view* name : names) drop_dot(*name);
  return term;
}

Text Reader::read(std::span<const Source* const> sources, const Opener& open,
                  std::span<const std::string> flags, Diagnostics& diagnostics) {
  open_ = &open;
  flags_ = flags;
  diagnostics_ = &diagnostics;
  version_ = {};
  for (const Source* source : sources) read_file(*source);
  for (const Use& use : std::exchange(uses_, {})) drop_dot(*use.name);
  return std::exchange(text_, {});
}

Text Reader::read_more(const Source& source, Diagnostics& diagnostics) {
  const Version version = version_;
  Text text = read(std::array{&source}, {}, {}, diagnostics);
  version_ = version;
  return text;
}

void Reader::read_file(const Source& source) {
  if (platform::stack_is_low()) return platform::on_new_stack([&] { read_file(source); });
  const WorkSite site(arena_.allowance(), {&source});
  arena_.account().add(source.bytes_held());
  const std::vector<Item> items =
      parse_file(tokens_.emplace_back(elpi::tokenize(source, arena_.account(), *diagnostics_)),
                 arena_, version_, *diagnostics_);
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
  open_blocks_.resize(open_blocks_.size() - (blocks.size() - 1));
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
    case Item::Sort::Rule: return add_rule(item.rule, blocks.back());
    case Item::Sort::Macro: return macros_.define(item.rule.term, true);
    case Item::Sort::Open: return open_block(item, blocks);
    case Item::Sort::Close:
      if (blocks.size() == 1) throw Refusal(item.rule.place, "this '}' closes no block");
      open_blocks_.pop_back();
      close(blocks.back());
      return blocks.pop_back();
    case Item::Sort::Shorten:
      for (const Item::Word& word : item.words)
        blocks.back().shortened.emplace_back(uses_.size(), word);
      return;
    case Item::Sort::Accumulate:
      for (const Item::Word& file : item.words) {
        std::string name_space;
        for (const std::string_view name : open_blocks_)
          (name_space += name) += name.empty() ? "" : ".";
        for (const Source* source : (*open_)(file, name_space)) read_file(*source);
      }
  }
}

void Reader::open_block(const Item& item, std::vector<Block>& blocks) {
  if (open_blocks_.size() == kDeepestBlock)
    throw Refusal(item.rule.place, fmt::format("blocks nest deeper than {}", kDeepestBlock));
  Block block{uses_.size(), item.words.empty() ? "" : item.words[0].text, item.rule.place};
  block.header = item.header ? text_.blocks.size() : blocks.back().header;
  open_blocks_.push_back(block.name_space);
  blocks.push_back(block);
  if (!item.header) return;
  text_.blocks.push_back(*item.header);
  for (const Terms& names : {item.header->shown, item.header->predicates}) {
    for (TermSyntax* name : names) uses_.push_back({&name->text});
  }
}

void Reader::add_rule(Rule rule, const Block& block) {
  const WorkSite site(arena_.allowance(), rule.place);
  std::vector<std::string_view*> names;
  rule.term = macros_.expand(rule.term, arena_, names);
  if (!rule.patterns.empty()) {
    if (!block.header) throw Refusal(rule.place, "a rule must stand in a 'constraint' block");
    rule.block = *block.header;
    std::string_view& head = head_of(rule.term->parts[1])->text;
    head = arena_.copy(fmt::format(".{}-{}", head, text_.rules.size()));
  }
  std::set<const std::string_view*> heads;
  for_each_head(rule.term, [&](TermSyntax* atom) { heads.insert(&head_of(atom)->text); });
  arena_.account().add(names.size() * sizeof(Use));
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
    if (!use.defines || is_global(*use.name)) continue;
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
