#include "unify/waiting.hpp"

#include <algorithm>

namespace lamprey {
namespace {

// The watchers of a variable are a list of tuples [stamp, rest].
Stamp first_watcher(Term list) { return Stamp{list.target()[1].small_value()}; }
Term other_watchers(Term list) { return list.target()[2]; }

}  // namespace

Term* make_watched(Heap& heap, Term* variable) {
  if (variable->is_watched()) return variable;
  const NewNode watched = heap.node(variable->watched(), 3, Tag::Reference);
  std::fill_n(watched.fields, 2, Term::nothing());
  heap.assign(variable, watched.term);
  return watched.term.target();
}

WaitingPairs::WaitingPairs(Heap& heap)
    : heap_(heap),
      pairs_(&heap.budget()),
      woken_(&heap.budget()),
      unvisited_(&heap.budget()),
      visited_(heap) {}

Stamp WaitingPairs::tick() {
  heap_.assign_outside(&clock_, Term::small(clock_.small_value() + 1));
  return now();
}

const WaitingPairs::List& WaitingPairs::catch_up(const List& list) {
  catch_up();
  return list;
}

void WaitingPairs::catch_up() {
  while (!pairs_.empty() && pairs_.rbegin()->first > now()) pairs_.erase(std::prev(pairs_.end()));
  while (!retired_.empty() && retired_.back().retired > now()) {
    WaitingPair& pair = retired_.back();
    pair.unlink();
    pair.retired.reset();
    enlist(pair);
  }
}

void WaitingPairs::enlist(WaitingPair& pair) {
  List& list = pair.is_flex_rigid ? flex_rigid_ : flex_flex_;
  const auto younger = [&](const WaitingPair& other) { return other.born > pair.born; };
  const bool last = list.empty() || !younger(list.back());
  list.insert(last ? list.end() : std::find_if(list.begin(), list.end(), younger), pair);
}

WaitingPair* WaitingPairs::find_waiting(Stamp born) {
  const auto found = pairs_.find(born);
  return found == pairs_.end() || found->second.retired ? nullptr : &found->second;
}

void WaitingPairs::add(Term flexible, Term other, bool is_flex_rigid, bool watch_both) {
  catch_up();
  const Stamp born = tick();
  WaitingPair& pair = pairs_[born];
  pair.flexible = flexible;
  pair.other = other;
  pair.is_flex_rigid = is_flex_rigid;
  pair.born = born;
  enlist(pair);
  watch_variables(flexible, born);
  if (watch_both) watch_variables(other, born);
}

void WaitingPairs::watch_variables(Term term, Stamp pair) {
  unvisited_.push(term);
  while (!unvisited_.empty()) {
    term = deref(unvisited_.pop());
    if (!term.is_pointer() || term.is_box()) continue;
    Term* node = term.cell();
    if (node->is(NodeKind::Variable)) {
      watch(node, pair);
    } else if (!node->is_ground() && !visited_.again(node)) {
      for (const Term& field : std::span(node + 1, node->node_size() - 1))
        unvisited_.push(load(field));
    }
  }
  visited_.clear();
}

void WaitingPairs::watch(Term* variable, Stamp pair) {
  variable = make_watched(heap_, variable);
  Term rest = variable[1];
  while (!rest.is_nothing() && find_waiting(first_watcher(rest)) == nullptr)
    rest = other_watchers(rest);
  if (!rest.is_nothing() && first_watcher(rest) == pair) return;
  const NewNode link = heap_.tuple(2);
  link.fields[0] = Term::small(static_cast<std::int64_t>(pair));
  link.fields[1] = rest;
  heap_.assign(variable + 1, link.term);
}

void WaitingPairs::touch(const Term* variable) {
  for (Term list = variable[1]; !list.is_nothing(); list = other_watchers(list)) {
    woken_.push(first_watcher(list));
  }
}

const WaitingPair* WaitingPairs::take_woken() {
  while (!woken_.empty()) {
    catch_up();
    if (WaitingPair* pair = find_waiting(woken_.pop())) {
      pair->unlink();
      pair->retired = tick();
      retired_.push_back(*pair);
      return pair;
    }
  }
  return nullptr;
}

void WaitingPairs::sweep(std::span<const Stamp> returns) {
  catch_up();
  std::erase_if(pairs_, [&](const auto& entry) {
    const WaitingPair& pair = entry.second;
    const auto next_return = std::lower_bound(returns.begin(), returns.end(), pair.born);
    return pair.retired && (next_return == returns.end() || *next_return >= *pair.retired);
  });
}

void WaitingPairs::for_each_term(const std::function<void(Term&)>& visit) {
  for (auto& [born, pair] : pairs_) {
    visit(pair.flexible);
    visit(pair.other);
  }
}

}  // namespace lamprey
