// An assumed clause has three keys, at first those of its first three arguments. These may tell a
// predicate's clauses apart poorly: all of `edge (node 1)`, `edge (node 2)` and so on have the key
// `node`. Then each key becomes a view, which is a hash of the keys at several places of the head,
// at any depth. A lesson adds a place at which a call differs from a clause that it has tried in
// vain.
#pragma once

#include "runtime/machine/selection/selector.hpp"

namespace lamprey {

class KeyViews {
 public:
  KeyViews(State& state, const Image& image, Selector& selector);

  // The number of lessons so far. Keys that were taken under another version must be ignored.
  std::uint32_t version() const { return version_; }

  AssumptionKeys of_call(std::span<const Term> arguments);
  // For a record that is being made.
  AssumptionKeys of_clause(Assumption record) { return keys_of(record, true); }

  // One lesson. The call has reached this clause through the key `view`, or through none if that is
  // kKeys. Returns the view that now tells the two apart, if they differ within `fuel` nodes. The
  // caller must then call take_keys_again().
  std::optional<std::uint32_t> learn(std::span<const Term> arguments, Assumption record,
                                     std::uint32_t view, std::size_t fuel);
  // Gives the predicate's assumptions in the present context the keys of the present views.
  void take_keys_again(PredicateId predicate);

 private:
  struct Place {
    std::uint32_t argument;
    std::vector<KeyStep> steps{};
  };
  using View = std::vector<Place>;

  // A part of a call or a head. In an outline, a placeholder stands for one of `captured`.
  struct Part {
    Term term;
    const Term* captured = nullptr;
  };

  Part open(Part part, bool reduces);
  Part argument_of(Assumption record, std::uint32_t argument) const;
  Term key_of_view(const View& view, const auto& argument, bool reduces);
  AssumptionKeys keys_of(Assumption record, bool reduces);
  std::optional<Place> find_difference(std::span<const Term> arguments, Assumption record,
                                       std::size_t fuel);

  State& state_;
  const Image& image_;
  Selector& selector_;
  std::array<View, AssumedClause::kKeys> views_;
  std::uint32_t version_ = 0;
  // The view that was last begun anew.
  std::uint32_t replaced_ = 0;
};

}  // namespace lamprey
