#include "unify/waiting.hpp"

#include <algorithm>
#include <utility>

#include "unify/wildcards.hpp"

namespace lamprey {
namespace {

// The watchers of a variable are a list of tuples [stamp, rest].
Stamp first_watcher(Term list) { return Stamp{list.target()[1].small_value()}; }
Term other_watchers(Term list) { return list.target()[2]; }

bool is_younger(const WaitingPair* a, const WaitingPair* b) { return *b < *a; }

}  // namespace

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
    retired_.pop_back();
    pair.retired.reset();
    enlist(pair);
  }
}

Age WaitingPairs::age_for(const WaitingPair& pair) {
  const auto born = static_cast<std::int64_t>(pair.born);
  const bool is_heir = parent_ != nullptr;
  if (!is_heir) return {born};

  // The search always takes the oldest pair. So the pairs that its own step has made go to the back
  // of the queue, or one pair and its heirs could keep all others from their turn.
  const bool comes_of_new_head =
      parent_->is_flex_rigid ? parent_->head_is_bound() : pair.is_flex_rigid;
  if (is_after_step_ && comes_of_new_head) return {born};

  // The first heir takes the parent's age, and the others follow it in the order of their birth.
  // The same age may have had heirs before, which must stay behind these; hence the time of this
  // waking, negated.
  Age age = parent_->age;
  const bool is_first_heir = !std::exchange(has_heir_, true);
  if (!is_first_heir) age.insert(age.end(), {-static_cast<std::int64_t>(*parent_->retired), born});
  return age;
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
  ++added_;
  pair.age = age_for(pair);
  enlist(pair);
  watch_variables(flexible, born);
  if (watch_both) watch_variables(other, born);
  pair.head = is_flex_rigid ? spine_of(strip_binders(deref(flexible)).body).head : Term::nothing();
  if (is_flex_rigid) pair.head_type = header_of(pair.head).type();
}

void WaitingPairs::watch_variables(Term term, Stamp pair) {
  unvisited_.clear();
  visited_.clear();
  unvisited_.push(term);
  while (!unvisited_.empty()) {
    term = deref(unvisited_.pop());
    if (!term.is_pointer() || term.is_box()) continue;
    Term* node = term.cell();
    if (node->is(NodeKind::Variable)) {
      if (!is_mark(node)) watch(node, pair);
    } else if (!node->is_ground() && !visited_.again(node)) {
      for (const Term& field : std::span(node + 1, node->node_size() - 1))
        unvisited_.push(load(field));
    }
  }
}

void WaitingPairs::watch(Term* variable, Stamp pair) {
  variable = make_watched(heap_, variable);
  Term rest = variable[kWatchers];
  while (!rest.is_nothing() && find_waiting(first_watcher(rest)) == nullptr)
    rest = other_watchers(rest);
  if (!rest.is_nothing() && first_watcher(rest) == pair) return;
  const NewNode link = heap_.tuple(2);
  link.fields[0] = Term::small(static_cast<std::int64_t>(pair));
  link.fields[1] = rest;
  heap_.assign(variable + kWatchers, link.term);
}

void WaitingPairs::for_each_pair_on(const Term* variable,
                                    const std::function<void(WaitingPair&)>& visit) {
  if (!variable->is_watched()) return;
  catch_up();
  for (Term list = variable[kWatchers]; !list.is_nothing(); list = other_watchers(list)) {
    if (WaitingPair* pair = find_waiting(first_watcher(list))) visit(*pair);
  }
}

void WaitingPairs::touch(const Term* variable) {
  for_each_pair_on(variable, [this](WaitingPair& pair) { woken_.push(&pair); });
}

void WaitingPairs::put_oldest_woken_on_top() {
  while (woken_in_heap_ < woken_.size())
    std::push_heap(woken_.begin(), woken_.begin() + ++woken_in_heap_, is_younger);
  std::pop_heap(woken_.begin(), woken_.end(), is_younger);
  --woken_in_heap_;
}

const WaitingPair* WaitingPairs::take_woken(bool after_step) {
  while (!woken_.empty()) {
    if (after_step) put_oldest_woken_on_top();
    WaitingPair& pair = *woken_.pop();
    if (pair.retired) continue;
    pair.retired = tick();
    pair.boost::intrusive::set_base_hook<Unlinking>::unlink();
    retired_.push_back(pair);
    heads_found_ += pair.head_is_bound() ? 1 : 0;
    has_heir_ = false;
    is_after_step_ = after_step;
    return parent_ = &pair;
  }
  return nullptr;
}

bool WaitingPairs::any_head_found_since(Stamp time,
                                        const std::function<bool(const WaitingPair&)>& test) {
  catch_up();
  for (auto pair = retired_.rbegin(); pair != retired_.rend() && pair->retired > time; ++pair) {
    if (pair->born <= time && pair->head_is_bound() && test(*pair)) return true;
  }
  return false;
}

void WaitingPairs::forget_woken() {
  woken_.clear();
  woken_in_heap_ = 0;
  parent_ = nullptr;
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
  catch_up();
  for (auto& [born, pair] : pairs_) {
    visit(pair.flexible);
    visit(pair.other);
    visit(pair.head);
  }
}

}  // namespace lamprey
