#include "runtime/builtins/answer_bags.hpp"

#include "runtime/code/image.hpp"
#include "unify/typing.hpp"

namespace lamprey {

Term* AnswerBags::relocate(std::span<const Term> cells, Term* to) {
  // The bytes of a box are not terms.
  for (std::size_t i = 0, raw_end = 0; i < cells.size(); ++i) {
    const Term word = to[i] = cells[i];
    if (i < raw_end) continue;
    if (word.is(NodeKind::Box)) raw_end = i + word.node_size();
    if (word.is_pointer()) to[i] = Term::pointer(to + (word.cell() - cells.data()), word.tag());
  }
  return to;
}

AnswerBags::AnswerBags(Store& store, Streams& streams)
    : store_(store),
      streams_(streams),
      bags_(&store.heap.budget()),
      pairs_(&store.heap.budget()),
      shared_(&store.heap.budget()),
      sharers_(&store.heap.budget()),
      holes_(&store.heap.budget()),
      visited_(store.heap),
      copies_(&store.heap.budget()) {}

Term* AnswerBags::allocate(std::size_t cells) {
  area_->extend_to(top_ + cells);
  return std::exchange(top_, top_ + cells);
}

// The first cell of a bag holds its list.
void AnswerBags::begin() {
  constexpr double kShare = 0.1;
  if (!area_) top_ = reinterpret_cast<Term*>(area_.emplace(store_.heap.budget(), kShare).begin());
  Term* list = allocate(1);
  const Bag outer = bags_.empty() ? Bag{} : bags_.top();
  bags_.push(
      {list, list, pairs_.size(), shared_.size(), false, outer.first_ground, outer.end_ground});
}

void AnswerBags::begin_sharing() {
  begin();
  bags_.top().shares_variables = true;
  share(nullptr, store_.heap.tuple(0).term);
}

void AnswerBags::share(Term* field, Term term) {
  if (field != nullptr) *field = Term::nothing();
  shared_.push_back(term);
  sharers_.push_back(field);
}

// A term that is marked ground later may owe that to bindings which backtracking will undo.
void AnswerBags::share_ground_parts(Term term) {
  const std::size_t first = shared_.size();
  for (holes_.push({nullptr, term}); !holes_.empty();) {
    const Term part = deref(holes_.pop().term);
    if (!part.is_pointer() || is_variable(part)) continue;
    const Term* node = part.cell();
    if (part.is_box() || (node->is_ground() && node->is_closed())) {
      share(nullptr, part);
    } else if (!visited_.again(node)) {
      for (const Term& field : std::span(node + 1, node->node_size() - 1))
        holes_.push({nullptr, load(field)});
    }
  }
  visited_.clear();
  std::ranges::sort(std::span(shared_).subspan(first), {}, &Term::bits);
  bags_.top().first_ground = first;
  bags_.top().end_ground = shared_.size();
}

bool AnswerBags::is_shared_variable(Term term) {
  const Bag& bag = bags_.top();
  return bag.shares_variables && is_variable(term) &&
         birthplace_of(term.target()) < shared_[bag.first_shared].target();
}

bool AnswerBags::is_shared_ground(Term term) {
  const Bag& bag = bags_.top();
  const auto ground = std::span(shared_).first(bag.end_ground).subspan(bag.first_ground);
  return term.is_pointer() && std::ranges::binary_search(ground, term.bits(), {}, &Term::bits);
}

void AnswerBags::keep(Term answer) {
  Term* link = allocate(3);
  link[0] = Term::structure_header(Term::constant(symbol_of(front::ConstantId::Cons)), 2, true);
  *std::exchange(bags_.top().tail, link + 2) = Term::pointer(link, Tag::Structure);
  for (holes_.push({link + 1, answer}); !holes_.empty(); store_.heap.watchdog().tick()) {
    const auto [field, original] = holes_.pop();
    Term term = deref(original);
    if (!is_shared_ground(term)) term = store_.reducer.head_normalize(term);
    if (term.is(AtomKind::Stream)) streams_.keep_open(term);
    if (!term.is_pointer()) {
      *field = term;
    } else if (is_shared_ground(term)) {
      share(field, term);
    } else if (is_shared_variable(term)) {
      // The variable may have moved to a cell that backtracking will free; its birthplace stays.
      share(field, Term::pointer(birthplace_of(term.target())));
    } else if (is_variable(term) || visited_.again(term.cell())) {
      const auto [copy, is_new] = copies_.try_emplace(term.cell());
      Term& made = copy->second;
      if (is_new) made = is_variable(term) ? copy_variable(term.target()) : copy_node(term);
      *field = made;
    } else {
      *field = copy_node(term);
    }
  }
  visited_.clear();
  if (!copies_.empty()) copies_ = Copies(copies_.get_allocator());
}

Term AnswerBags::copy_node(Term term) {
  const Term* node = term.cell();
  const std::size_t size = node->node_size();
  Term* made = allocate(size);
  std::copy_n(node, size, made);
  for (std::size_t i = term.is_box() ? 1 : size; --i > 0;) holes_.push({made + i, load(node[i])});
  return Term::pointer(made, term.tag());
}

Term AnswerBags::copy_variable(Term* variable) {
  const Term header = Term::variable_header(variable->universe(), variable->type());
  const Term type = run_time_type(variable);
  Term* made = allocate(type.is_nothing() ? 1 : Term::kWatchedCells);
  *made = type.is_nothing() ? header : header.watched();
  if (!type.is_nothing()) {
    made[kWatchers] = made[kLabel] = made[kSeat] = made[kGoals] = Term::nothing();
    made[kBirthplace] = Term::pointer(made);
    holes_.push({made + kRunTimeType, type});
  }
  store_.waiting.for_each_pair_on(variable, [&](const WaitingPair& pair) {
    if (!copies_.try_emplace(&pair).second) return;
    Term* sides = allocate(2);
    pairs_.push(sides);
    holes_.push({sides, pair.flexible});
    holes_.push({sides + 1, pair.other});
  });
  return Term::pointer(made);
}

std::span<const Term> AnswerBags::close(const Bag& bag) {
  *bag.tail = Term::constant(symbol_of(front::ConstantId::Nil));
  return {bag.first_cell, top_};
}

void AnswerBags::drop(const Bag& bag) {
  constexpr std::size_t kSpareCells = std::size_t{1} << 14U;
  pairs_.truncate(bag.first_pair);
  shared_.resize(bag.first_shared);
  sharers_.resize(bag.first_shared);
  top_ = bag.first_cell;
  area_->shrink_to(top_ + kSpareCells);
}

Term AnswerBags::take() {
  const Bag bag = bags_.pop();
  const std::span<const Term> cells = close(bag);
  Term* copy = relocate(cells, store_.heap.allocate(cells.size()));
  for (std::size_t i = bag.first_shared; i < shared_.size(); ++i) {
    if (sharers_[i] != nullptr) copy[sharers_[i] - cells.data()] = shared_[i];
  }
  for (const Term* sides : pairs_.from(bag.first_pair))
    store_.postpone({copy[sides - cells.data()], copy[sides - cells.data() + 1], Level{0}});
  drop(bag);
  return copy[0];
}

AnswerBags::Copy AnswerBags::copy_alone(Term term) {
  begin();
  bags_.top().first_ground = bags_.top().end_ground;
  keep(term);
  const Bag bag = bags_.pop();
  const std::span<const Term> cells = close(bag);
  Copy copy(cells.size(), &store_.heap.budget());
  relocate(cells, copy.data());
  copy[0] = spine_of(copy[0]).fields[0];
  drop(bag);
  return copy;
}

}  // namespace lamprey
