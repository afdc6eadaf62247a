#include "unify/pattern.hpp"

#include "unify/decomposer.hpp"
#include "unify/typing.hpp"

namespace lamprey {

PatternSolver::PatternSolver(Store& store)
    : store_(store),
      names_(store),
      inner_names_(store),
      frames_(&store.heap.budget()),
      results_(&store.heap.budget()),
      arguments_(&store.heap.budget()),
      domains_(&store.heap.budget()),
      visited_(store.heap),
      memo_(&store.heap.budget()) {}

Outcome PatternSolver::solve(const Pair& pair) {
  const Spine flexible = spine_of(pair.left);
  if (!names_.invert(flexible)) return Outcome::Outside;
  problem_ = pair;
  variable_ = flexible.head.target();
  universe_ = variable_->universe();
  const std::size_t agenda_size = store_.agenda.size();
  const Outcome outcome = rename(pair.right);
  if (outcome == Outcome::Solved) {
    bind(variable_, names_.count(), results_.top().term);
  } else {
    store_.agenda.truncate(agenda_size);
  }
  frames_.clear();
  results_.clear();
  visited_.clear();
  if (!memo_.empty()) memo_ = Memo(memo_.get_allocator());
  return outcome;
}

Outcome PatternSolver::solve_same_head(const Pair& pair) {
  const Spine left = spine_of(pair.left);
  if (!names_.invert(left) || !inner_names_.invert(spine_of(pair.right))) return Outcome::Outside;
  const Level count = names_.count();
  if (count != inner_names_.count()) return Outcome::Failed;
  arguments_.clear();
  for (std::uint32_t i = 0; i < raw(count); ++i) {
    if (names_.all()[i] == inner_names_.all()[i])
      arguments_.push(Term::bound(Index{raw(count) - i}));
  }
  if (arguments_.size() == raw(count)) return Outcome::Solved;
  universe_ = header_of(left.head).universe();
  replace(left.head.target(), 0, count);
  return Outcome::Solved;
}

void PatternSolver::bind(Term* variable, Level binders, Term body) {
  const Term alias = expanded_variable({binders, body});
  store_.bind(variable, alias.is_nothing() ? store_.heap.abstract(binders, body, true) : alias);
}

// Leaves the renamed term on top of `results_`.
LAMPREY_FLATTEN Outcome PatternSolver::rename(Term term) {
  Outcome outcome = enter(term, Frame{});
  while (outcome == Outcome::Solved && !frames_.empty()) {
    Frame& frame = frames_.top();
    if (frame.next == frame.end) {
      close(frames_.pop());
    } else {
      const Term part = fetch(*frame.next++);
      outcome = enter(part, Frame(frame));
    }
  }
  return outcome;
}

Outcome PatternSolver::enter(Term term, const Frame& parent) {
  if (term.is_pointer() && !is_variable(term)) {
    if (can_share(term, parent.depth)) return Outcome::Solved;
    if (term.is_reference() || term.is_abstraction()) term = store_.reducer.head_normalize(term);
  }
  if (!term.is_pointer() || term.is_box()) {
    return rename_leaf(term, parent.depth) ? Outcome::Solved : obstacle(parent, Outcome::Failed);
  }
  Frame frame = parent;
  frame.remember = !is_variable(term) && visited_.again(term.cell());
  if (frame.remember) {
    if (const auto found = memo_.find({term.cell(), raw(parent.depth)}); found != memo_.end()) {
      results_.push(found->second);
      return Outcome::Solved;
    }
  }
  if (term.is_abstraction()) {
    frame.depth = parent.depth + binders_of(term);
    open(term, {term.cell() + 1, 1}, frame);
    return Outcome::Solved;
  }
  const Spine spine = spine_of(term);
  if (is_variable(spine.head)) return enter_flexible(term, parent, frame.remember);
  open(term, spine.fields, frame);
  if (!rename_leaf(spine.head, parent.depth)) return obstacle(parent, Outcome::Failed);
  const Term head = results_.top().term;
  if (head.is(AtomKind::Index) && !binds(parent.depth, head.index()))
    frames_.top().discardable = true;
  return Outcome::Solved;
}

[[gnu::noinline]] Outcome PatternSolver::enter_flexible(Term term, const Frame& parent,
                                                        bool remember) {
  const Spine spine = spine_of(term);
  const bool is_pattern = !parent.flexible && inner_names_.invert(spine);
  if (spine.head.target() == variable_) {
    // Its own value cannot hold F, unless an argument of F can discard that occurrence.
    return obstacle(parent, is_pattern || !parent.discardable ? Outcome::Failed : Outcome::Outside);
  }
  if (is_pattern) {
    prune(term, parent);
    return Outcome::Solved;
  }
  const bool is_too_high = header_of(spine.head).universe() > universe_;
  if (is_too_high && !parent.flexible && keeps_its_arguments(store_, spine)) {
    // Whatever the head's value holds stays in the term, so the head can come down to F at once.
    raise(spine.head.target());
    return enter(deref(term), parent);
  }
  Frame frame = parent;
  frame.flexible = true;
  frame.remember = remember;
  open(term, spine.fields, frame);
  if (is_too_high) return obstacle(frame, Outcome::Failed);
  results_.push({spine.head, kNotGround, Level{0}});
  return Outcome::Solved;
}

// Something that F cannot hold was met. In a flexible term it may yet vanish, so that term is
// replaced by a new variable, and the two wait as a pair.
[[gnu::noinline]] Outcome PatternSolver::obstacle(const Frame& parent, Outcome if_rigid) {
  if (!parent.flexible) return if_rigid;
  Frame outermost = frames_.pop();
  while (!frames_.empty() && frames_.top().flexible) outermost = frames_.pop();
  if (frames_.empty()) return Outcome::Outside;
  results_.truncate(outermost.first);

  const Level depth = outermost.depth;
  arguments_.clear();
  for (const Term name : names_.all()) {
    arguments_.push(name.is(AtomKind::Index) ? Term::bound(name.index() + depth) : name);
  }
  for (std::uint32_t i = raw(depth); i > 0; --i) arguments_.push(Term::bound(Index{i}));
  Heap& heap = store_.heap;
  const Term variable = heap.variable(universe_);
  store_.postpone(
      {heap.apply(variable, arguments_.from(0), false), outermost.node, problem_.depth + depth});
  const Level reach = names_.count() + depth;
  results_.push({apply_to_binders(heap, variable, reach), kNotGround, reach});
  return Outcome::Solved;
}

bool PatternSolver::rename_leaf(Term leaf, Level depth) {
  if (leaf.is(AtomKind::Index)) {
    if (binds(depth, leaf.index())) {
      results_.push({leaf, Universe{0}, Level{raw(leaf.index())}});
      return true;
    }
    leaf = Term::bound(leaf.index() - depth);
  } else if (const Universe universe = store_.universe_of(leaf); universe <= universe_) {
    results_.push({leaf, universe, Level{0}});
    return true;
  }
  const std::optional<Index> index = names_.index_of(leaf);
  if (index) results_.push({Term::bound(*index + depth), Universe{0}, Level{raw(*index + depth)}});
  return index.has_value();
}

// A ground term that F can see stays as it is, suspensions and all.
bool PatternSolver::can_share(Term term, Level depth) {
  const Term header = header_of(term);
  if (!header.is_ground() || header.ground_universe() > universe_) return false;
  if (!header.is_closed() && problem_.depth != Level{0}) return false;
  results_.push({term, header.ground_universe(), header.is_closed() ? Level{0} : depth});
  return true;
}

void PatternSolver::open(Term node, std::span<const Term> parts, Frame frame) {
  frame.node = node;
  frame.next = parts.data();
  frame.end = parts.data() + parts.size();
  frame.first = static_cast<std::uint32_t>(results_.size());
  frames_.push(frame);
}

void PatternSolver::close(const Frame& frame) {
  const Renamed result = combine(frame.node, results_.from(frame.first));
  results_.truncate(frame.first);
  results_.push(result);
  if (frame.remember) {
    const Level depth = frames_.empty() ? Level{0} : frames_.top().depth;
    memo_.emplace(Place{frame.node.cell(), raw(depth)}, result);
  }
}

// The node with these parts: its body, or its head and arguments. If no part changed, that is the
// original. Either way it is marked with what was learnt.
PatternSolver::Renamed PatternSolver::combine(Term original, std::span<const Renamed> parts) {
  Heap& heap = store_.heap;
  Renamed result = parts.front();
  if (original.is_abstraction()) {
    const Level binders = binders_of(original);
    result.reach = std::max(result.reach, binders) - binders;
    const bool same = result.term == deref(body_of(original));
    result.term = same ? original : heap.abstract(binders, result.term, false);
  } else {
    const auto arguments = parts.subspan(1);
    if (arguments.empty()) return result;
    const Spine spine = spine_of(original);
    bool same = result.term == spine.head && arguments.size() == spine.size();
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      result.highest = std::max(result.highest, arguments[i].highest);
      result.reach = std::max(result.reach, arguments[i].reach);
      same = same && arguments[i].term == deref(spine[i]);
    }
    if (same) {
      result.term = original;
    } else {
      const NewNode made = heap.application(result.term, arguments.size(), false);
      for (std::size_t i = 0; i < arguments.size(); ++i) made.fields[i] = arguments[i].term;
      if (is_variable(result.term)) mark_if_relay(made.term);
      result.term = made.term;
    }
  }
  Term* node = result.term.cell();
  Term header = node->ground(result.highest);
  if (result.reach == Level{0}) header = header.closed();
  if (header != *node) heap.assign(node, header);
  return result;
}

// Leaves in `arguments_` those of F that a variable of this universe can see.
void PatternSolver::find_names_seen_from(Universe universe) {
  arguments_.clear();
  if (universe <= universe_) return;
  for (const Term name : names_.all()) {
    if (!name.is(AtomKind::Index) && store_.universe_of(name) <= universe) arguments_.push(name);
  }
}

// Makes `variable`, a function of `count` arguments, stand for a new one that F can hold. That
// takes `arguments_`: first `raised` constants, then the indices of the old arguments that it
// keeps.
Term PatternSolver::replace(Term* variable, std::size_t raised, Level count) {
  TypeId type = pruned_type(variable->type(), arguments_.from(raised), count);
  for (std::size_t i = raised; i-- > 0;) {
    type = store_.signature.types.arrow(store_.signature.type_of_name(arguments_[i]), type);
  }
  Heap& heap = store_.heap;
  const Universe universe = std::min(variable->universe(), universe_);
  const Term made = run_time_type(variable).is_nothing()
                        ? heap.variable(universe, type)
                        : typed_replacement(variable, raised, count, universe, type);
  bind(variable, count, heap.apply(made, arguments_.from(0), count == Level{0}));
  return made;
}

// The same steps again, on the type that the variable keeps as a term.
[[gnu::noinline]] Term PatternSolver::typed_replacement(const Term* variable, std::size_t raised,
                                                        Level count, Universe universe,
                                                        TypeId interned) {
  Typing typing(store_);
  Typing::Type type = typing.denoted_by(run_time_type(variable));
  std::vector<Typing::Type> domains;
  for (std::uint32_t i = 0; i < raw(count); ++i) domains.push_back(typing.force_domain(type));
  for (std::size_t i = arguments_.size(); i-- > 0;) {
    const Term argument = arguments_[i];
    type = typing.arrow(
        i < raised ? typing.of_name(argument) : domains[raw(count) - raw(argument.index())], type);
  }
  return typing.variable(universe, type, interned);
}

void PatternSolver::raise(Term* variable) {
  find_names_seen_from(variable->universe());
  replace(variable, arguments_.size(), Level{0});
}

// Renames the pattern G y1 ... ym. G loses the arguments that F cannot pass to it. If it comes
// down to F's universe, it gains as arguments those of F that it can no longer see.
void PatternSolver::prune(Term term, const Frame& parent) {
  const Term head = spine_of(term).head;
  Term* inner = head.target();
  const std::size_t first = results_.size();
  results_.push({head, kNotGround, Level{0}});
  find_names_seen_from(inner->universe());
  for (const Term name : arguments_) rename_leaf(name, parent.depth);
  const std::size_t raised = arguments_.size();
  const Level count = inner_names_.count();
  for (std::uint32_t i = 0; i < raw(count); ++i) {
    if (rename_leaf(inner_names_.all()[i], parent.depth)) {
      arguments_.push(Term::bound(Index{raw(count) - i}));
    }
  }

  if (raised > 0 || arguments_.size() < raw(count)) {
    term = results_[first].term = replace(inner, raised, count);
  } else if (inner->universe() > universe_) {
    store_.lower(inner, universe_);
  }
  const Renamed result = combine(term, results_.from(first));
  results_.truncate(first);
  results_.push(result);
}

// The type of a function of `count` arguments once only those at the indices `kept` remain.
TypeId PatternSolver::pruned_type(TypeId type, std::span<const Term> kept, Level count) {
  if (kept.size() == raw(count)) return type;
  TypeTable& types = store_.signature.types;
  domains_.clear();
  for (std::uint32_t i = 0; i < raw(count); ++i) {
    domains_.push(types.domain(type));
    type = types.range(type);
  }
  for (std::size_t i = kept.size(); i-- > 0;) {
    type = types.arrow(domains_[raw(count) - raw(kept[i].index())], type);
  }
  return type;
}

}  // namespace lamprey
