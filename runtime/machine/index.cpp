#include "runtime/machine/index.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <unordered_map>

namespace lamprey {
namespace {

Term key_at(const Predicate::Clause& clause, KeyPosition position) {
  for (const ClauseKey& key : clause.keys) {
    if (key.position == position) return key.key;
  }
  return kNoKey;
}

class NodeBuilder {
 public:
  NodeBuilder(const Predicate& predicate, std::forward_list<IndexNode>& nodes, IndexNode& node)
      : predicate_(predicate), nodes_(nodes), node_(node) {
    const std::vector<std::uint32_t> none;
    const std::vector<std::uint32_t>& shared = node.shared != nullptr ? node.shared->clauses : none;
    std::merge(node.clauses.begin(), node.clauses.end(), shared.begin(), shared.end(),
               std::back_inserter(clauses_));
  }

  void build() {
    if (clauses_.size() > 1) {
      if (const std::optional<KeyPosition> position = choose_position())
        return make_switch(*position);
      for (const std::uint32_t clause : clauses_)
        node_.alternatives.push_back(at(clause).alternative);
      node_.alternatives.emplace_back();
      node_.kind = IndexNode::Kind::Several;
    } else if (clauses_.empty()) {
      node_.kind = IndexNode::Kind::None;
    } else {
      node_.code = at(clauses_[0]).alternative.code;
      node_.kind = IndexNode::Kind::One;
    }
    node_.is_last = true;
  }

 private:
  const Predicate::Clause& at(std::uint32_t clause) const { return predicate_.clauses[clause]; }

  bool discriminates(KeyPosition position) const {
    if ((node_.spent & position.bit()) != 0) return false;
    const Term first = key_at(at(clauses_[0]), position);
    return std::any_of(clauses_.begin(), clauses_.end(),
                       [&](std::uint32_t clause) { return key_at(at(clause), position) != first; });
  }

  // An argument comes before its fields, so all the clauses with a key there have one functor.
  std::optional<KeyPosition> choose_position() const {
    const std::uint32_t arguments =
        std::min<std::uint32_t>(predicate_.inputs, KeyPosition::kArguments);
    for (KeyPosition position; position.argument < arguments; ++position.argument) {
      for (position.field = 0; position.field <= KeyPosition::kFields; ++position.field) {
        if (discriminates(position)) return position;
      }
    }
    return std::nullopt;
  }

  IndexNode* child(std::uint64_t spent) {
    IndexNode& node = nodes_.emplace_front();
    node.spent = node_.spent | spent;
    return &node;
  }

  void make_switch(KeyPosition position) {
    const std::uint64_t with_fields = position.field == 0 ? position.bit() * 0xFF : position.bit();
    node_.position = position;
    node_.unbound = child(with_fields);
    node_.unbound->clauses = clauses_;
    node_.other = child(position.bit());
    std::vector<IndexNode::Branch> branches;
    std::unordered_map<std::uint64_t, IndexNode*> by_key;
    for (const std::uint32_t clause : clauses_) {
      const Term key = key_at(at(clause), position);
      IndexNode*& target = key == kNoKey ? node_.other : by_key[key.bits()];
      if (target == nullptr) {
        target = child(position.bit());
        target->shared = node_.other;
        branches.push_back({key, target});
        node_.functor = key_at(at(clause), {position.argument, 0});
      }
      target->clauses.push_back(clause);
    }
    set_branches(branches);
    node_.kind = position.field == 0 ? IndexNode::Kind::Switch : IndexNode::Kind::FieldSwitch;
  }

  void set_branches(const std::vector<IndexNode::Branch>& branches) {
    node_.first = branches[0];
    node_.second = branches.size() > 1 ? branches[1] : IndexNode::Branch{kNoKey, node_.unbound};
    if (branches.size() <= 2) return;
    node_.table.resize(std::bit_ceil(3 * branches.size()));
    for (const IndexNode::Branch& branch : branches) {
      std::size_t slot = hash_key(branch.key);
      while (node_.table[slot % node_.table.size()].node != nullptr) ++slot;
      node_.table[slot % node_.table.size()] = branch;
    }
  }

  const Predicate& predicate_;
  std::forward_list<IndexNode>& nodes_;
  IndexNode& node_;
  std::vector<std::uint32_t> clauses_;
};

}  // namespace

IndexNode& ClauseIndex::root(const Predicate& predicate) {
  const auto [entry, is_new] = trees_.try_emplace(predicate.id);
  IndexNode& root = entry->second.root;
  if (is_new) {
    root.clauses.resize(predicate.clauses.size());
    std::iota(root.clauses.begin(), root.clauses.end(), 0);
  }
  return root;
}

void ClauseIndex::build(const Predicate& predicate, IndexNode& node) {
  NodeBuilder(predicate, trees_.at(predicate.id).nodes, node).build();
}

}  // namespace lamprey
