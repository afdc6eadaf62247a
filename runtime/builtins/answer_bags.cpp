#include "runtime/builtins/answer_bags.hpp"

#include "runtime/builtins/term_parts.hpp"
#include "runtime/code/image.hpp"
#include "unify/typing.hpp"

namespace lamprey {
namespace {

// The cells point only to one another, and so will their copies.
Term* relocate(std::span<const Term> cells, Term* copy) {
  // The bytes of a box are not terms.
  for (std::size_t i = 0, raw_end = 0; i < cells.size(); ++i) {
    const Term word = copy[i] = cells[i];
    if (i < raw_end) continue;
    if (word.is(NodeKind::Box)) raw_end = i + word.node_size();
    if (word.is_pointer()) copy[i] = Term::pointer(copy + (word.cell() - cells.data()), word.tag());
  }
  return copy;
}

}  // namespace

AnswerBags::AnswerBags(Store& store, Streams& streams)
    : store_(store),
      streams_(streams),
      bags_(&store.heap.budget()),
      pairs_(&store.heap.budget()),
      shared_(&store.heap.budget()),
      sharers_(&store.heap.budget()),
      shelves_(&store.heap.budget()),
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
  bags_.push({list, list, pairs_.size(), shared_.size()});
}

void AnswerBags::begin_sharing() {
  begin();
  shared_.push_back(store_.heap.tuple(0).term);
  sharers_.push_back(nullptr);
}

bool AnswerBags::is_shared(Term term) {
  const std::size_t first = bags_.top().first_shared;
  return first < shared_.size() && is_variable(term) &&
         birthplace_of(term.target()) < shared_[first].target();
}

void AnswerBags::keep(Term answer) {
  Term* link = allocate(3);
  link[0] = Term::structure_header(Term::constant(symbol_of(front::ConstantId::Cons)), 2, true);
  *std::exchange(bags_.top().tail, link + 2) = Term::pointer(link, Tag::Structure);
  for (holes_.push({link + 1, answer}); !holes_.empty(); store_.heap.watchdog().tick()) {
    const auto [field, original] = holes_.pop();
    const Term term = store_.reducer.head_normalize(original);
    if (term.is(AtomKind::Stream)) streams_.keep_open(term);
    if (!term.is_pointer()) {
      *field = term;
    } else if (is_shared(term)) {
      *field = Term::nothing();
      // The variable may have moved to a cell that backtracking will free; its birthplace stays.
      shared_.push_back(Term::pointer(birthplace_of(term.target())));
      sharers_.push_back(field);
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
  for (std::size_t i = bag.first_shared + 1; i < shared_.size(); ++i)
    copy[sharers_[i] - cells.data()] = shared_[i];
  for (const Term* sides : pairs_.from(bag.first_pair))
    store_.postpone({copy[sides - cells.data()], copy[sides - cells.data() + 1], Level{0}});
  drop(bag);
  return copy[0];
}

void AnswerBags::shelve(std::size_t shelf, Term term) {
  begin();
  keep(term);
  const Bag bag = bags_.pop();
  const std::span<const Term> cells = close(bag);
  relocate(cells, shelves_[shelf].emplace_back(cells.size()).data());
  drop(bag);
}

// Each copy begins with a list of one.
Term AnswerBags::shelved(std::size_t shelf) {
  std::vector<Term> terms;
  for (const Copy& cells : shelves_[shelf])
    terms.push_back(spine_of(*relocate(cells, store_.heap.allocate(cells.size())))[0]);
  return list_of(store_.heap, terms);
}

}  // namespace lamprey
