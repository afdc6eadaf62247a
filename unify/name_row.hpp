// A row of `pi` constants whose universes rise, as the arguments of a packed application
// (lamprey/packed.hpp). It is a value of a few words. Rows that begin alike share their cells, so
// an operation takes time for the names that it adds or drops, and none for those before them.
#pragma once

#include <optional>

#include "lamprey/packed.hpp"
#include "unify/types.hpp"

namespace lamprey {

class NameRow {
 public:
  NameRow() = default;
  explicit NameRow(const Packed& packed)
      : names_(packed.names()), count_(packed.count()), types_(packed.types()) {}

  bool empty() const { return count_ == Level{0}; }
  Level count() const { return count_; }
  Term first() const {
    auto index = static_cast<Index>(count_);
    return names_.find(index).term();
  }
  Term last() const { return names_.term(); }
  // The types of the names, as TypeTable::add_domain() lists them.
  TypeId types() const { return types_; }

  // The name must be of a higher universe than the last.
  void push(Heap& heap, TypeTable& table, Term name);
  Term pop(const TypeTable& table);

  // Appends the names in their order.
  void list_in(WorkStack<Term>& list) const;
  // The place of the name, counted from the last.
  std::optional<Index> index_of(Term name) const;
  // How many names the two rows have in common at their beginning.
  Level shared_with(const NameRow& other) const;

  Term applied(Heap& heap, Term variable) const {
    return Packed::of_names(heap, variable, count_, names_, types_);
  }

 private:
  Environment names_;
  Level count_{0};
  TypeId types_ = kUnknownType;
};

}  // namespace lamprey
