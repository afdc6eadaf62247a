#include "runtime/machine/selection/key_views.hpp"

#include <boost/functional/hash.hpp>

namespace lamprey {
namespace {

Term field_of(Term structure, std::uint32_t field) {
  return load(structure.cell<Tag::Structure>()[field + 1]);
}

// While one lives, the heap can be seen as it was at an earlier choice point. Each trail entry
// swaps its old value with the cell's, so that swapping again, in the other order, brings the
// present back.
class Rewinder {
 public:
  explicit Rewinder(const State& state)
      : top_(state.heap.mark().trail), wound_to_(top_), choice_(state.choice) {}
  ~Rewinder() {
    for (; wound_to_ != top_; ++wound_to_) std::swap(*wound_to_->cell, wound_to_->old);
  }
  Rewinder(const Rewinder&) = delete;
  Rewinder& operator=(const Rewinder&) = delete;

  // To the oldest choice point that is newer than the cell. It only ever goes further back.
  void rewind_to_just_after(const Term* cell) {
    for (; choice_->heap.top > cell; choice_ = choice_->previous) {
      while (wound_to_ != choice_->heap.trail) {
        --wound_to_;
        std::swap(*wound_to_->cell, wound_to_->old);
      }
    }
  }

 private:
  TrailEntry* top_;
  TrailEntry* wound_to_;
  const Choice* choice_;
};

}  // namespace

KeyViews::KeyViews(State& state, const Image& image, Selector& selector)
    : state_(state), image_(image), selector_(selector) {
  for (std::uint32_t i = 0; i < views_.size(); ++i) views_[i] = {{i}};
}

KeyViews::Part KeyViews::open(Part part, bool reduces) {
  if (part.captured != nullptr) {
    if (!part.term.is(AtomKind::Placeholder)) return part;
    part.term = part.captured[raw(part.term.index())];
  }
  return {reduces ? selector_.expose(part.term) : deref(part.term)};
}

KeyViews::Part KeyViews::argument_of(Assumption record, std::uint32_t argument) const {
  const Spine head = spine_of(deref(record[Assumption::kOutline]));
  const std::size_t field = image_.signature.hidden_arguments(head.head) + argument;
  const bool is_term = record[Assumption::kCode] == address_term(image_.support.use_clause_term);
  return {field < head.size() ? head[field] : kNoKey, is_term ? nullptr : record.captured().data()};
}

Term KeyViews::key_of_view(const View& view, const auto& argument, bool reduces) {
  std::size_t sum = 0;
  for (const Place& place : view) {
    Part part = open(argument(place.argument), reduces);
    Term key = key_in_head(part.term);
    for (const KeyStep& step : place.steps) {
      if (key != step.functor) {
        key = key == kNoKey ? kNoKey : kAbsentKey;
        break;
      }
      part = open({field_of(part.term, step.field), part.captured}, reduces);
      key = key_in_head(part.term);
    }
    if (key == kNoKey) return kNoKey;
    boost::hash_combine(sum, key.bits());
  }
  return Term::small(static_cast<std::int64_t>(sum >> 4U));
}

AssumptionKeys KeyViews::of_call(std::span<const Term> arguments) {
  const auto argument = [&](std::uint32_t i) {
    return Part{i < arguments.size() ? arguments[i] : kNoKey};
  };
  AssumptionKeys keys{};
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = key_of_view(views_[i], argument, true);
  return keys;
}

AssumptionKeys KeyViews::keys_of(Assumption record, bool reduces) {
  const auto argument = [&](std::uint32_t i) { return argument_of(record, i); };
  AssumptionKeys keys{};
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = key_of_view(views_[i], argument, reduces);
  return keys;
}

std::optional<KeyViews::Place> KeyViews::find_difference(std::span<const Term> arguments,
                                                         Assumption record, std::size_t fuel) {
  struct Pending {
    Term of_call;
    Part of_head;
    // The steps to it, of which this is the last.
    std::size_t depth;
    KeyStep step;
  };
  WorkStack<Pending> pending(&state_.heap.budget());
  for (Place place{0}; place.argument < arguments.size(); ++place.argument) {
    pending.push({arguments[place.argument], argument_of(record, place.argument), 0, {}});
    for (std::size_t left = fuel; !pending.empty() && left > 0; --left) {
      const Pending next = pending.pop();
      place.steps.resize(next.depth);
      if (next.depth > 0) place.steps.back() = next.step;
      const Term call = selector_.expose(next.of_call);
      const Part head = open(next.of_head, true);
      const Term key = key_in_head(head.term);
      if (!keys_agree(key_of(call), key)) return place;
      for (std::uint32_t i = key == key_of(call) ? fields_of(key) : 0; i-- > 0;) {
        pending.push(
            {field_of(call, i), {field_of(head.term, i), head.captured}, next.depth + 1, {key, i}});
      }
    }
    pending.clear();
  }
  return std::nullopt;
}

std::optional<std::uint32_t> KeyViews::learn(std::span<const Term> arguments, Assumption record,
                                             std::uint32_t view, std::size_t fuel) {
  constexpr std::size_t kMostPlaces = 64;
  std::optional<Place> place = find_difference(arguments, record, fuel);
  if (!place) return std::nullopt;
  ++version_;
  const AssumptionKeys of_head = keys_of(record, true);
  const AssumptionKeys wanted = of_call(arguments);
  const bool has_key = view < views_.size() && of_head[view] != kNoKey;
  // The view tells the two apart as it is. The clause's stored keys were only out of date, or a
  // variable in its head has been bound since they were taken.
  if (has_key && !keys_agree(of_head[view], wanted[view])) return view;
  if (!has_key || views_[view].size() == kMostPlaces) {
    view = replaced_ = (replaced_ + AssumedClause::kKeys - 1) % AssumedClause::kKeys;
    views_[view].clear();
  }
  views_[view].push_back(std::move(*place));
  return view;
}

// A key must stay true for as long as its record lives. So it may not depend on a binding that
// backtracking could undo while the record survives, and those bindings are hidden while it is
// taken.
void KeyViews::take_keys_again(PredicateId predicate) {
  Rewinder heap(state_);
  for (Term next = state_.context; !next.is_nothing();) {
    const Assumption record(next);
    next = record[Assumption::kParent];
    if (record.number(Assumption::kPredicate) != raw(predicate)) continue;
    heap.rewind_to_just_after(record.term().target());
    std::ranges::copy(keys_of(record, false), &record[Assumption::kFirstKey]);
    record[Assumption::kVersion] = Term::small(version_);
  }
}

}  // namespace lamprey
