// An assumed clause has three keys, at first those of its first arguments. Where these tell a
// predicate's clauses apart poorly, each becomes a view: one key for several places at any depth,
// which are learnt from how calls differ from the clauses that they try in vain.
#pragma once

#include "runtime/machine/selection/selector.hpp"

namespace lamprey {

class KeyViews {
 public:
  KeyViews(State& state, const Image& image, Selector& selector);

  // It is 0 before the first lesson. Keys of another version say nothing.
  std::uint32_t version() const { return version_; }

  AssumptionKeys of_call(std::span<const Term> arguments);
  // For a record that is being made.
  AssumptionKeys of_clause(Assumption record) { return keys_of(record, true); }

  // The call has reached the clause by that view, or by none if `view` is kKeys. Returns the view
  // that would tell them apart, if they differ within `fuel` nodes. It needs take_keys_again()
  // next.
  std::optional<std::uint32_t> learn(std::span<const Term> arguments, Assumption record,
                                     std::uint32_t view, std::size_t fuel);
  // Of the predicate's records in the present context.
  void take_keys_again(PredicateId predicate);

 private:
  struct Place {
    std::uint32_t argument;
    std::vector<KeyStep> steps{};
  };
  using View = std::vector<Place>;

  // A part of a call or a head. In an outline, an index stands for one of `captured`.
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
