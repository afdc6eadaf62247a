#include "unify/verifier.hpp"

#include <fmt/format.h>

#include <bit>

#include "unify/store.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {
namespace {

// A cell that a term has overwritten has that term as its one field.
std::span<const Term> fields_in(const Term* node) {
  if (!node->is_header()) return {node, 1};
  if (node->is(NodeKind::Box)) return {};
  if (node->is(NodeKind::Entry) && node->short_length() == 0)
    return {node + 1, node->node_size() - 2};
  return {node + 1, node->node_size() - 1};
}

bool fits_tag(Term first_cell, Tag tag) {
  if (first_cell.is(NodeKind::Structure)) return tag == Tag::Structure;
  if (first_cell.is(NodeKind::Abstraction)) return tag == Tag::Abstraction;
  return tag == (first_cell.is(NodeKind::Box) ? Tag::Box : Tag::Reference);
}

bool is_environment(Term word) { return word.is_nothing() || refers_to(word, NodeKind::Entry); }

}  // namespace

void Verifier::FreeIndices::add(std::uint64_t index) {
  if (index <= 64) low |= std::uint64_t{1} << (index - 1);
  highest = std::max(highest, index);
}

void Verifier::FreeIndices::for_each(const auto& visit) const {
  for (std::uint64_t rest = low; rest != 0; rest &= rest - 1) visit(std::countr_zero(rest) + 1);
  if (highest > 64) visit(static_cast<std::int64_t>(highest));
}

// The indices that a negative shift brings to 0 or below are the bound ones.
void Verifier::FreeIndices::add_shifted(const FreeIndices& other, std::int64_t shift) {
  other.for_each([&](std::int64_t index) {
    if (index + shift > 0) add(static_cast<std::uint64_t>(index + shift));
  });
}

void Verifier::Facts::include(const Facts& part) {
  free.low |= part.free.low;
  free.highest = std::max(free.highest, part.free.highest);
  highest = std::max(highest, part.highest);
  has_variable |= part.has_variable;
  has_unwatched_variable |= part.has_unwatched_variable;
  has_redex |= part.has_redex;
  has_wildcard |= part.has_wildcard;
}

void Verifier::require(bool condition, const Term* cell, const char* broken) const {
  if (condition) return;
  throw BrokenPromise(heap_.holds(cell) ? fmt::format("{}, at cell {}", broken, offset(cell))
                                        : broken);
}

void Verifier::begin(std::vector<Heap::Mark> choices) {
  choices_ = std::move(choices);
  knows_private_universes_ = true;
  for (const std::size_t cell : noted_cells_) notes_[cell] = {};
  noted_cells_.clear();
  facts_.clear();
  path_.clear();
  attached_.clear();
  notes_.resize(std::max(notes_.size(), offset(heap_.top())));
  std::size_t number = 0;
  for (const TrailEntry& entry : std::span(heap_.trail_base(), heap_.mark().trail)) {
    ++number;
    if (heap_.holds(entry.cell))
      notes_[noted_cells_.emplace_back(offset(entry.cell))].trail = number;
  }
}

// Roots.

void Verifier::check_present(Term term, Universe universe) {
  require(check(term, universe).free.highest == 0, term.cell(),
          "a term outside all binders has a free index");
}

void Verifier::check_under_binders(Term term) { check(term, kNotGround); }

void Verifier::check_kept(Term term) {
  knows_private_universes_ = false;
  check_present(term, kNotGround);
}

void Verifier::check_watched(Term flexible_side) {
  check_kept(flexible_side);
  require(!facts_of(flexible_side).has_unwatched_variable, flexible_side.cell(),
          "a pair waits on a variable that is not watched");
}

void Verifier::check_bindings() {
  knows_private_universes_ = false;
  for (const TrailEntry& entry : std::span(heap_.trail_base(), heap_.mark().trail)) {
    if (!entry.old.is(NodeKind::Variable)) continue;
    const Term value = Term::pointer(entry.cell);
    check_present(value, entry.old.universe());
    require(!facts_of(value).has_wildcard, entry.cell, "a variable's value holds a wildcard");
  }
}

Verifier::Facts Verifier::check(Term root, Universe universe) {
  const auto within_universe = [&](Term term) {
    const Facts facts = walk(term);
    require(facts.highest <= universe, term.cell(),
            "a term mentions a universe that it may not see");
    return facts;
  };
  const Facts facts = within_universe(root);
  while (!attached_.empty()) {
    const Term* field = attached_.back();
    attached_.pop_back();
    check_field(*field);
    within_universe(*field);
  }
  return facts;
}

// The walk.

Verifier::Facts Verifier::walk(Term root) {
  if (root.is_pointer()) enter(checked_target(root));
  while (!path_.empty()) {
    Visit& visit = path_.back();
    if (visit.unseen.empty()) {
      Facts facts = work_out(visit.node);
      check_marks(visit.node, facts);
      facts.is_complete = true;
      facts_[notes_[offset(visit.node)].facts - 1] = facts;
      path_.pop_back();
      continue;
    }
    const Term& field = visit.unseen.front();
    visit.unseen = visit.unseen.subspan(1);
    check_field(field);
    if (load(field).is_pointer()) enter(load(field).cell());
  }
  return facts_of(root);
}

void Verifier::enter(const Term* node) {
  Note& note = notes_[offset(node)];
  if (note.facts != 0) return require(facts_[note.facts - 1].is_complete, node, "a term is cyclic");
  facts_.emplace_back();
  note.facts = facts_.size();
  noted_cells_.push_back(offset(node));
  std::span<const Term> fields = fields_in(node);
  require(fields.empty() || heap_.holds(&fields.back()), node,
          "a node ends above the top of the heap");
  if (node->is(NodeKind::Variable) || (node->is(NodeKind::Tuple) && !node->is_packed())) {
    // The goals that wait on a variable belong to other scopes. Their store is a root of its own.
    const bool is_key = node->is(NodeKind::Variable) && node->is_watched();
    for (const Term& field : std::exchange(fields, {})) {
      if (!is_key || &field != node + kGoals) attached_.push_back(&field);
    }
  }
  path_.push_back({node, fields});
}

const Term* Verifier::checked_target(Term pointer) const {
  const Term* target = pointer.cell();
  require(heap_.holds(target), target, "a pointer leads out of the heap");
  require(fits_tag(*target, pointer.tag()), target, "a pointer's tag is not that of its node");
  return target;
}

void Verifier::check_field(const Term& field) const {
  require(!field.is_header() || (field.is(NodeKind::Variable) && !field.is_watched()), &field,
          "a field holds the header of a node");
  if (!load(field).is_pointer()) return;
  const Term* target = checked_target(load(field));
  require(!target->is_unheld(), target, "a term holds a variable that is marked unheld");

  if (target <= &field) return;
  const auto after = std::ranges::upper_bound(choices_, target, std::less<>(), &Heap::Mark::top);
  if (after == choices_.begin()) return;
  // The newest choice point that would free the target.
  const Heap::Mark& choice = after[-1];
  const auto entries_before = static_cast<std::size_t>(choice.trail - heap_.trail_base());
  require(&field >= choice.top || notes_[offset(&field)].trail > entries_before, &field,
          "an older cell points into a newer segment without a trail entry");
}

// The truth about a node, from that about its parts.

Verifier::Facts Verifier::facts_of(Term term) const {
  if (term.is_pointer()) return facts_[notes_[offset(term.cell())].facts - 1];
  Facts facts;
  if (term.is(AtomKind::Index)) facts.free.add(raw(term.index()));
  if (knows_private_universes_ || term.is(AtomKind::Local))
    facts.highest = signature_.universe_of(term);
  return facts;
}

Verifier::Facts Verifier::work_out(const Term* node) const {
  if (!node->is_header()) return facts_of(*node);
  Facts facts;
  switch (node->node_kind()) {
    case NodeKind::Variable: return of_variable(node);
    case NodeKind::Entry: return of_entry(node);
    case NodeKind::Suspension: return of_suspension(node);
    case NodeKind::Application: return of_application(node);
    case NodeKind::Structure:
      facts = facts_of(node->head_constant());
      for (const Term& field : fields_in(node)) facts.include(facts_of(load(field)));
      break;
    case NodeKind::Abstraction:
      facts = facts_of(load(node[1]));
      facts.free.add_shifted(std::exchange(facts.free, {}), -std::int64_t{raw(node->level())});
      break;
    case NodeKind::Tuple: return node->is_packed() ? of_packed(node) : facts;
    case NodeKind::Box: break;
  }
  return facts;
}

Verifier::Facts Verifier::of_variable(const Term* variable) const {
  const Term birthplace = Term::pointer(birthplace_of(variable));
  require(checked_target(birthplace) <= variable && deref(birthplace) == Term::pointer(variable),
          variable, "a variable's birthplace does not lead to it");
  Facts facts;
  facts.has_wildcard = is_mark(variable);
  facts.highest = facts.has_wildcard ? Universe{0} : variable->universe();
  facts.has_variable = true;
  facts.has_unwatched_variable = !variable->is_watched();
  return facts;
}

Verifier::Facts Verifier::of_entry(const Term* entry) const {
  const Environment whole(Term::pointer(entry));
  require(is_environment(entry[1]), entry,
          "an environment goes on with something that is no entry");
  const Environment rest = whole.rest();
  require(rest.empty() || rest.level() <= whole.level(), entry,
          "the levels in an environment rise towards its end");
  Facts facts = facts_of(rest.word());
  if (!whole.is_dummy()) facts.include(facts_of(load(whole.term())));
  ++facts.length;
  const bool is_name =
      !whole.is_dummy() && whole.level() == Level{0} && whole.term().is(AtomKind::Local);
  if (is_name && rest.empty()) {
    facts.first_of_row = whole.term().universe();
  } else if (!is_name || (facts.first_of_row != Universe{0} &&
                          whole.term().universe() <= rest.term().universe())) {
    facts.first_of_row = Universe{0};
  }
  const auto [target, span] = whole.shortcut();
  require(
      entry->short_length() == facts.length % Environment::kStride &&
          (span == 0 || (is_environment(target) && facts_of(target).length + span == facts.length)),
      entry, "an environment's length or shortcut is wrong");
  return facts;
}

// An index that is free in the skeleton is read as in rules (r3) to (r5).
Verifier::Facts Verifier::of_suspension(const Term* suspension) const {
  require(is_environment(suspension[2]), suspension, "a suspension has no environment");
  const Substitution s = open_suspension(Term::pointer(suspension)).substitution;
  const Environment e = s.environment;
  require(e.empty() || (e.is_dummy() ? e.level() < s.nl : e.level() <= s.nl), suspension,
          "an environment's level is above that of its suspension");
  const Facts skeleton = facts_of(load(suspension[1]));
  Facts facts = skeleton;
  facts.include(facts_of(e.word()));
  facts.has_redex = true;
  facts.free = {};
  skeleton.free.for_each([&](std::int64_t number) {
    auto index = static_cast<Index>(number);
    const Environment entry = e.find(index);
    if (entry.empty()) return facts.free.add(raw(index + s.nl));
    const std::uint32_t crossed = raw(s.nl - entry.level());
    if (entry.is_dummy()) return facts.free.add(crossed);
    facts.free.add_shifted(facts_of(load(entry.term())).free, crossed);
  });
  return facts;
}

Verifier::Facts Verifier::of_application(const Term* application) const {
  Facts facts;
  for (const Term& field : fields_in(application)) facts.include(facts_of(load(field)));
  facts.has_redex |= !has_normal_head(Term::pointer(application));
  if (!application->is_relay()) return facts;
  require(facts_of(load(application[1])).free.highest == 0, application,
          "the head of a relay has a free index");
  const std::span<const Term> arguments = fields_in(application).subspan(1);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    require(arguments[i].is(AtomKind::Index) &&
                raw(arguments[i].index()) + i == raw(arguments[0].index()),
            application, "the arguments of a relay do not fall one by one");
  }
  return facts;
}

Verifier::Facts Verifier::of_packed(const Term* node) const {
  const Packed packed(Term::pointer(node));
  Facts facts;
  facts.include(facts_of(load(node[1])));
  require(facts.free.highest == 0, node, "the head of a packed application has a free index");
  facts.has_redex = true;
  if (!packed.has_names()) {
    const std::uint64_t highest = raw(packed.last() + packed.count()) - 1;
    for (std::uint64_t index = raw(packed.last()); index < std::min<std::uint64_t>(highest, 65);
         ++index)
      facts.free.add(index);
    facts.free.add(highest);
    return facts;
  }
  const Facts row = facts_of(packed.names().word());
  require(row.first_of_row != Universe{0} && row.length == raw(packed.count()), node,
          "the names of a packed application are not a rising row of their number");
  require(!is_variable(packed.head()) || header_of(packed.head()).universe() < row.first_of_row,
          node, "a packed variable can see one of its names");
  facts.include(row);
  return facts;
}

void Verifier::check_marks(const Term* node, const Facts& facts) const {
  if (!node->is_header() || node->is(NodeKind::Variable)) return;
  require(!node->is_closed() || facts.free.highest == 0, node, "a closed term has a free index");
  if (!node->is_ground()) return;
  require(!facts.has_variable, node, "a ground term holds an unbound variable");
  require(facts.highest <= node->ground_universe(), node,
          "a ground term holds a constant above its universe");
  require(!ground_is_normal_ || !facts.has_redex, node, "a ground term is not normal");
}

}  // namespace lamprey
