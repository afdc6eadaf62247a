#include "parser/modules/elpi/rule_blocks.hpp"

#include <fmt/format.h>

#include "parser/text/diagnostics.hpp"

namespace lamprey::front {
namespace {

void add_once(std::vector<ConstantId>& sorted, ConstantId constant) {
  const auto place = std::ranges::lower_bound(sorted, constant);
  if (place == sorted.end() || *place != constant) sorted.insert(place, constant);
}

// A name stands for all its declarations.
void add_constants(std::vector<ConstantId>& sorted, std::span<TermSyntax* const> names,
                   const Scope& scope) {
  for (const TermSyntax* name : names) {
    for (const ConstantEntry* entry = scope.find_constant(name->text); entry != nullptr;
         entry = entry->alternative)
      add_once(sorted, entry->id);
  }
}

// It sees through `as`.
const Expr& head_of_pattern(const Expr& pattern) {
  const Expr* goal = &pattern;
  while (goal->head().kind == Expr::Kind::Constant && goal->head().constant() == ConstantId::Both &&
         goal->arguments().size() == 2)
    goal = goal->parts[1];
  return goal->head();
}

}  // namespace

std::size_t add_block(const elpi::BlockHeader& header, const Scope& scope, Program& program) {
  std::vector<ConstantId> predicates;
  add_constants(predicates, header.predicates, scope);
  std::vector<RuleBlock>& blocks = program.rule_blocks;
  auto block = std::ranges::find(blocks, predicates, &RuleBlock::predicates);
  if (block == blocks.end()) {
    for (const RuleBlock& other : blocks) {
      const auto common = std::ranges::find_first_of(predicates, other.predicates);
      if (common == predicates.end()) continue;
      throw Refusal(header.place,
                    fmt::format("an earlier block governs {}, among other predicates",
                                in_quotes(program[*common].name)),
                    "two blocks must be for the same predicates, or have none in common");
    }
    block = blocks.insert(block, {predicates, predicates, {}});
  }
  add_constants(block->shown, header.shown, scope);
  return static_cast<std::size_t>(block - blocks.begin());
}

void add_rule(const elpi::Rule& rule, const Clause& clause, std::size_t block, Program& program) {
  RuleBlock& owner = program.rule_blocks[block];
  StoreRule made{clause.head->head().constant(), clause.head->arguments().size(), {}};
  for (const elpi::Rule::Pattern& pattern : rule.patterns) {
    const Expr& head = head_of_pattern(*clause.head->arguments()[made.patterns.size()]);
    if (head.kind != Expr::Kind::Constant ||
        !std::ranges::binary_search(owner.predicates, head.constant())) {
      throw Refusal(pattern.place, "this pattern is no goal of its block's predicates",
                    "they are those after 'constraint', or after its '?-'");
    }
    using enum StoreRule::Names;
    const StoreRule::Names names = pattern.counts_names ? Counted : Listed;
    made.patterns.push_back({head.constant(), pattern.is_removed, pattern.wants_clauses,
                             pattern.wants_names ? names : Unwanted});
  }
  program.constants[index_of(made.clause)].name = "(rule)";
  owner.rules.push_back(std::move(made));
}

}  // namespace lamprey::front
