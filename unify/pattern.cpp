#include "unify/pattern.hpp"

#include "unify/decomposer.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

PatternSolver::PatternSolver(Store& store)
    : store_(store),
      names_(store),
      inner_names_(store),
      frames_(&store.heap.budget()),
      renamed_(&store.heap.budget()),
      arguments_(&store.heap.budget()),
      domains_(&store.heap.budget()),
      visited_(store.heap),
      memo_(&store.heap.budget()) {}

Outcome PatternSolver::solve(const Pair& pair) {
  const Spine flexible = spine_of(pair.left);
  variable_ = variable_at(flexible.head);
  if (!names_.invert(flexible)) return Outcome::Outside;
  problem_ = pair;
  universe_ = variable_->universe();
  const std::size_t agenda_size = store_.agenda.size();
  const Outcome outcome = rename(pair.right);
  if (outcome == Outcome::Solved) {
    bind(variable_, names_.count(), frames_.top().result.term);
  } else {
    store_.agenda.truncate(agenda_size);
  }
  frames_.clear();
  visited_.clear();
  if (!memo_.empty()) memo_ = Memo(memo_.get_allocator());
  return outcome;
}

void PatternSolver::bind(Term* variable, Level binders, Term body) {
  const bool is_packed_expansion = is_packed(body) && !Packed(body).has_names() &&
                                   Packed(body).count() == binders &&
                                   Packed(body).last() == Index{1};
  const Term alias = is_packed_expansion ? Packed(body).head() : expanded_variable({binders, body});
  if (!alias.is_nothing()) return store_.alias(variable, alias.target());
  store_.bind(variable, store_.heap.abstract(binders, body, true));
}

// Leaves the renamed term in the lowest frame.
LAMPREY_FLATTEN Outcome PatternSolver::rename(const Term& term) {
  Frame& lowest = frames_.push();
  lowest = {Term::nothing(), &term, &term + 1, {term, {}, {}}, nullptr, {}, false, false, false};
  for (;;) {
    Frame& frame = frames_.top();
    if (frame.next != frame.end) {
      const Outcome outcome = enter(fetch(*frame.next++));
      if (outcome != Outcome::Solved) return outcome;
    } else if (frame.node.is_nothing()) {
      return Outcome::Solved;
    } else {
      close();
    }
  }
}

// Adds the term to the top frame, or opens a frame for it.
Outcome PatternSolver::enter(Term term) {
  const Level depth = frames_.top().depth;
  if (term.is_pointer() && !is_variable(term)) {
    if (can_share(term)) {
      const Term header = header_of(term);
      add({term, header.ground_universe(), header.is_closed() ? Level{0} : depth}, term);
      return Outcome::Solved;
    }
    if (!term.is_structure()) term = store_.reducer.head_normalize_leaving_packed(term);
  }
  Renamed head{};
  if (!term.is_pointer() || term.is_box()) {
    if (!rename_leaf(term, depth, head)) return obstacle(Outcome::Failed);
    add(head, term);
    return Outcome::Solved;
  }
  const bool remember = !is_variable(term) && visited_.again(term.cell());
  if (remember) [[unlikely]] {
    if (const auto found = memo_.find({term.cell(), raw(depth)}); found != memo_.end()) {
      add(found->second, term);
      return Outcome::Solved;
    }
  }
  if (term.is_abstraction()) {
    open(term, {term.cell() + 1, 1}, remember).depth = depth + binders_of(term);
    return Outcome::Solved;
  }
  const Spine spine = spine_of(term);
  if (term.is_structure() && !spine.head.is_private()) [[likely]] {
    open(term, spine.fields, remember);
    return Outcome::Solved;
  }
  if (spine.head.is_reference()) return enter_flexible(term, remember);
  if (!rename_leaf(spine.head, depth, head)) return obstacle(Outcome::Failed);
  Frame& frame = open(term, spine.fields, remember);
  frame.result = {term, head.highest, head.reach};
  frame.discardable |= head.term.is(AtomKind::Index) && !binds(depth, head.term.index());
  if (head.term != spine.head) begin_copy(frame, head.term, 0);
  return Outcome::Solved;
}

[[gnu::noinline]] Outcome PatternSolver::enter_flexible(Term term, bool remember) {
  const Frame& parent = frames_.top();
  const Spine spine = spine_of(term);
  Term* variable = variable_at(spine.head);
  if (is_mark(variable)) [[unlikely]]
    return enter_marked(term, remember);
  if (!parent.flexible && variable != variable_) {
    if (const Term relay = relay_to(variable, spine, parent.depth); !relay.is_nothing()) {
      add({relay, kNotGround, names_.count() + parent.depth}, term);
      return Outcome::Solved;
    }
  }
  const bool is_pattern = !parent.flexible && inner_names_.invert(spine);
  if (variable == variable_) {
    // F occurs in its own value. That fails, unless the occurrence lies below one of F's arguments,
    // which might discard it.
    return obstacle(is_pattern || !parent.discardable ? Outcome::Failed : Outcome::Outside);
  }
  if (is_pattern) {
    add(prune(term, variable, parent.depth), term);
    return Outcome::Solved;
  }
  // Only a pattern is renamed while it is packed.
  if (spine.head.target() != variable) return enter(store_.reducer.head_normalize(term));
  const bool is_too_high = header_of(spine.head).universe() > universe_;
  if (is_too_high && !parent.flexible && keeps_its_arguments(store_, spine)) {
    // No argument can drop a part of the head variable's future value, so all of that value would
    // end up in F's. The head variable can therefore be brought down to F's universe now.
    raise(variable);
    return enter(deref(term));
  }
  Frame& frame = open(term, spine.fields, remember);
  frame.flexible = true;
  frame.result.highest = kNotGround;
  return is_too_high ? obstacle(Outcome::Failed) : Outcome::Solved;
}

// A wildcard becomes a new variable that sees what F sees, and none of the binders in F's value.
[[gnu::noinline]] Outcome PatternSolver::enter_marked(Term term, bool remember) {
  const Level depth = frames_.top().depth;
  Heap& heap = store_.heap;
  const Term body = unwrap(store_, {Level{0}, term}).body;
  if (is_wildcard(body)) {
    renamed_.clear();
    for (auto i = static_cast<std::uint32_t>(names_.listed().size()); i > 0; --i)
      renamed_.push(Term::bound(Index{i} + depth));
    const Term variable = heap.variable(universe_);
    const Term made = names_.row().empty() ? heap.apply(variable, renamed_.from(0), false)
                                           : apply_after_row(variable, names_.row().count(), depth);
    add({made, kNotGround, made == variable ? Level{0} : names_.count() + depth}, term);
    return Outcome::Solved;
  }
  // The frame stands for the wrapper, so that its copy takes the wrapper's place.
  Frame& frame = open(body, spine_of(body).fields, false);
  begin_copy(frame, spine_of(body).head, 0);
  frame.node = term;
  frame.remember = remember;
  return Outcome::Solved;
}

// The renaming has met something that F's value cannot hold: F itself, or a name that F cannot see.
// At a rigid place that decides the pair. But in an argument of a flexible term, as c is in F = f
// (G (g c)), it may yet vanish, since G may ignore its argument.
[[gnu::noinline]] Outcome PatternSolver::obstacle(Outcome if_rigid) {
  if (!frames_.top().flexible) return if_rigid;
  Frame outermost_flexible = frames_.pop();
  while (frames_.top().flexible) outermost_flexible = frames_.pop();
  // If that term is the whole right side, to set it aside would only restate the pair.
  if (frames_.size() == 1) return Outcome::Outside;
  add(set_aside(outermost_flexible.node, outermost_flexible.depth), outermost_flexible.node);
  return Outcome::Solved;
}

// Leaves the pair H x1 ... xn y1 ... ym = term on the agenda, where H is new, the x are F's
// arguments, and the y are the `depth` binders above the term. Returns the left side, renamed for
// F's value.
PatternSolver::Renamed PatternSolver::set_aside(Term term, Level depth) {
  arguments_.clear();
  names_.row().list_in(arguments_);
  for (const Term name : names_.listed()) {
    arguments_.push(name.is(AtomKind::Index) ? Term::bound(name.index() + depth) : name);
  }
  for (std::uint32_t i = raw(depth); i > 0; --i) arguments_.push(Term::bound(Index{i}));
  Heap& heap = store_.heap;
  const Term stand_in = heap.variable(universe_);
  store_.postpone({heap.apply(stand_in, arguments_.from(0), false), term, problem_.depth + depth});
  const Level reach = names_.count() + depth;
  return {apply_to_binders(heap, stand_in, reach), kNotGround, reach};
}

// A ground term that F can see stays as it is, suspensions and all.
bool PatternSolver::can_share(Term term) const {
  const Term header = header_of(term);
  return header.is_ground() && header.ground_universe() <= universe_ &&
         (header.is_closed() || problem_.depth == Level{0});
}

PatternSolver::Frame& PatternSolver::open(Term node, std::span<const Term> parts, bool remember) {
  Frame& frame = frames_.push();
  const Frame& parent = (&frame)[-1];
  frame.node = node;
  frame.next = parts.data();
  frame.end = parts.data() + parts.size();
  frame.result = {node, Universe{0}, Level{0}};
  frame.copied = nullptr;
  frame.depth = parent.depth;
  frame.discardable = parent.discardable;
  frame.flexible = parent.flexible;
  frame.remember = remember;
  return frame;
}

// Starts a copy of the frame's structure or application, with the parts that did not change.
void PatternSolver::begin_copy(Frame& frame, Term head, std::size_t parts_done) {
  const Spine spine = spine_of(frame.node);
  const NewNode made = store_.heap.application(head, spine.size(), false);
  for (std::size_t i = 0; i < parts_done; ++i) made.fields[i] = fetch(spine.fields[i]);
  frame.result.term = made.term;
  frame.copied = made.fields + parts_done;
}

void PatternSolver::add(const Renamed& part, Term original) {
  Frame& frame = frames_.top();
  frame.result.highest = std::max(frame.result.highest, part.highest);
  frame.result.reach = std::max(frame.result.reach, part.reach);
  if (frame.copied == nullptr) {
    if (frame.node.is_nothing()) {
      frame.result.term = part.term;
      return;
    }
    if (part.term == original) return;
    if (frame.node.is_abstraction()) {
      const NewNode made = store_.heap.abstraction(binders_of(frame.node), false);
      frame.result.term = made.term;
      frame.copied = made.fields;
    } else {
      const Spine spine = spine_of(frame.node);
      begin_copy(frame, spine.head, static_cast<std::size_t>(frame.next - spine.fields.data()) - 1);
    }
  }
  *frame.copied++ = part.term;
}

void PatternSolver::close() {
  const Frame& frame = frames_.pop();
  Renamed result = frame.result;
  if (frame.node.is_abstraction()) {
    const Level binders = binders_of(frame.node);
    result.reach = std::max(result.reach, binders) - binders;
  }
  if (!is_variable(result.term)) mark(result);
  if (frame.remember) [[unlikely]]
    memo_.emplace(Place{frame.node.cell(), raw(frames_.top().depth)}, result);
  add(result, frame.node);
}

}  // namespace lamprey
