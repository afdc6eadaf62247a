#include "runtime/machine/selection/index.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <tuple>

namespace lamprey {

// A clause, and how far the places of its head have been gone through.
struct IndexMember {
  friend bool operator<(const IndexMember& a, const IndexMember& b) { return a.clause < b.clause; }

  std::uint32_t clause;
  std::uint32_t next_key = 0;
  // Where this head has a variable and others have a structure, the fields of that structure are
  // places that this head lacks. So many of those come before its next key.
  std::uint32_t missing = 0;
};

// What is needed to build a node later. Its members, `own` and `shared`, have been gone through up
// to the place on which its parent switches.
struct IndexNode::Origin {
  const IndexNode* parent;
  Term key;
  std::span<const IndexMember> own;
  std::span<const IndexMember> shared;
  // How often the call has had no key in this argument.
  std::uint32_t misses;
};

namespace {

// A call that has no key at so many places of one argument is not asked for more there.
constexpr std::uint32_t kMostMisses = 16;

// Goes through the places of the heads in the order of the text, up to one that tells them apart.
class NodeBuilder {
 public:
  NodeBuilder(const Predicate& predicate, std::pmr::memory_resource& tree, Budget& budget)
      : predicate_(predicate), tree_(&tree), members_(&budget), steps_(&budget) {}

  IndexNode build(const IndexNode& unbuilt) {
    self_ = &unbuilt;
    start_from(unbuilt.origin);
    while (members_.size() > 1 && argument_ < predicate_.inputs) {
      const Survey found = survey();
      // Where all keys agree, a switch only sets apart the clauses that have a variable there. That
      // pays near the top of an argument; further down it would only repeat the work of matching
      // the head.
      if (found.keys_differ || (found.key != kNoKey && found.unkeyed > 0 && steps_.size() <= 1))
        return make_switch(found.unkeyed);
      pass(found.key);
    }
    return make_leaf();
  }

 private:
  struct Survey {
    Term key = kNoKey;
    bool keys_differ = false;
    std::size_t unkeyed = 0;
  };

  template <typename T>
  std::span<T> allocate(std::size_t count) {
    return {tree_.allocate_object<T>(count), count};
  }
  template <typename T>
  std::span<const T> keep(const std::pmr::vector<T>& items) {
    const std::span<T> kept = allocate<T>(items.size());
    std::ranges::uninitialized_copy(items, kept);
    return kept;
  }

  void start_from(const IndexNode::Origin* origin) {
    if (origin == nullptr) {
      for (std::uint32_t i = 0; i < predicate_.clauses.size(); ++i) members_.push_back({i});
      return;
    }
    std::merge(origin->own.begin(), origin->own.end(), origin->shared.begin(), origin->shared.end(),
               std::back_inserter(members_));
    if (members_.size() <= 1) return;
    argument_ = origin->parent->argument;
    steps_.assign(origin->parent->steps.begin(), origin->parent->steps.end());
    misses_ = origin->misses;
    pass(origin->key);
    while (misses_ >= kMostMisses) pass(kNoKey);
  }

  HeadKey key_of(const IndexMember& member) const {
    const std::vector<HeadKey>& keys = predicate_.clauses[member.clause].keys;
    return member.missing == 0 && member.next_key < keys.size() ? keys[member.next_key] : HeadKey{};
  }

  Survey survey() const {
    Survey found;
    for (const IndexMember& member : members_) {
      const Term key = key_of(member).key;
      found.keys_differ = found.keys_differ || !keys_agree(key, found.key);
      found.unkeyed += key == kNoKey ? 1 : 0;
      if (key != kNoKey) found.key = key;
    }
    return found;
  }

  // Moves every member to the next place: the first field of this key if it has fields, or else the
  // place after this whole subterm.
  void pass(Term key) {
    const std::uint32_t fields = fields_of(key);
    for (IndexMember& member : members_) {
      const HeadKey own = key_of(member);
      if (member.missing > 0) {
        --member.missing;
      } else {
        member.next_key += fields > 0 ? 1 : own.size;
      }
      if (own.key == kNoKey) member.missing += fields;
    }
    if (fields > 0) return steps_.push_back({key, 0});
    while (!steps_.empty() && ++steps_.back().field == fields_of(steps_.back().functor))
      steps_.pop_back();
    if (!steps_.empty()) return;
    ++argument_;
    misses_ = 0;
  }

  IndexNode make_leaf() {
    const std::span<Alternative> list = allocate<Alternative>(members_.size() + 1);
    std::ranges::uninitialized_value_construct(list);
    for (std::size_t i = 0; i < members_.size(); ++i) {
      list[i] = predicate_.clauses[members_[i].clause].alternative;
      list[i].number = members_[i].clause;
    }
    using enum IndexNode::Kind;
    const IndexNode::Kind kind = members_.size() > 1 ? Several : members_.empty() ? None : One;
    return {.kind = kind,
            .is_last = true,
            .code = kind == One ? list[0].code : nullptr,
            .alternatives = list.data()};
  }

  IndexNode* child(Term key, std::span<const IndexMember> own, std::span<const IndexMember> shared,
                   std::uint32_t misses) {
    const auto* origin =
        tree_.new_object<IndexNode::Origin>(IndexNode::Origin{self_, key, own, shared, misses});
    return tree_.new_object<IndexNode>(IndexNode{.origin = origin});
  }

  IndexNode make_switch(std::size_t unkeyed_count) {
    const std::span<const IndexMember> all = keep(members_);
    const auto order = [&](const IndexMember& member) {
      const Term key = key_of(member).key;
      return std::tuple(key != kNoKey, key.bits(), member.clause);
    };
    std::ranges::sort(members_, {}, order);
    const std::span<const IndexMember> sorted = keep(members_);
    const std::span<const IndexMember> unkeyed = sorted.first(unkeyed_count);
    std::pmr::vector<std::span<const IndexMember>> groups(members_.get_allocator());
    for (std::span<const IndexMember> rest = sorted.subspan(unkeyed_count); !rest.empty();) {
      const auto end = std::ranges::find_if(rest, [&](const IndexMember& member) {
        return key_of(member).key != key_of(rest[0]).key;
      });
      groups.emplace_back(rest.begin(), end);
      rest = {end, rest.end()};
    }

    constexpr std::size_t kCopiesPerClause = 8;
    const bool forks = groups.size() * unkeyed.size() > kCopiesPerClause * all.size();
    using enum IndexNode::Kind;
    const IndexNode::Kind kind = steps_.empty() ? Switch : DeepSwitch;
    IndexNode node{.kind = forks ? Fork : kind, .is_last = forks, .argument = argument_};
    node.steps = keep(steps_);
    node.unbound = child(kNoKey, all, {}, misses_ + 1);
    node.blind = steps_.empty() ? node.unbound : child(kNoKey, all, {}, kMostMisses);
    node.other = child(kNoKey, unkeyed, {}, misses_);
    add_branches(node, groups, forks ? std::span<const IndexMember>() : unkeyed);
    return node;
  }

  void add_branches(IndexNode& node, std::span<std::span<const IndexMember>> groups,
                    std::span<const IndexMember> shared) {
    // The keys of the first clauses are the quickest to find.
    std::ranges::partial_sort(groups, groups.begin() + (groups.size() > 1 ? 2 : 1), {},
                              [](std::span<const IndexMember> group) { return group[0].clause; });
    const auto branch = [&](std::span<const IndexMember> group) {
      const Term key = key_of(group[0]).key;
      return IndexNode::Branch{key, child(key, group, shared, misses_)};
    };
    node.first = branch(groups[0]);
    node.second = groups.size() > 1 ? branch(groups[1]) : IndexNode::Branch{kNoKey, node.unbound};
    if (groups.size() <= 2) return;
    const auto table = allocate<IndexNode::Branch>(std::bit_ceil(2 * groups.size()));
    std::ranges::uninitialized_value_construct(table);
    for (const std::span<const IndexMember> group : groups.subspan(2)) {
      std::size_t slot = hash_key(key_of(group[0]).key);
      while (table[slot % table.size()].node != nullptr) ++slot;
      table[slot % table.size()] = branch(group);
    }
    node.table = table;
  }

  const Predicate& predicate_;
  std::pmr::polymorphic_allocator<> tree_;
  const IndexNode* self_ = nullptr;
  std::pmr::vector<IndexMember> members_;
  // The place that the members stand at.
  std::uint32_t argument_ = 0;
  std::pmr::vector<KeyStep> steps_;
  std::uint32_t misses_ = 0;
};

}  // namespace

IndexNode& ClauseIndex::root(const Predicate& predicate) {
  return trees_.try_emplace(predicate.id, budget_).first->second.root;
}

void ClauseIndex::build(const Predicate& predicate, IndexNode& node) {
  node = NodeBuilder(predicate, trees_.at(predicate.id).memory, budget_).build(node);
}

void ClauseIndex::drop_from(PredicateId first) {
  trees_.erase(trees_.lower_bound(first), trees_.end());
  if (budget_.left() < budget_.limit() / 2) trees_.clear();
}

}  // namespace lamprey
