#include "unify/name_row.hpp"

namespace lamprey {

void NameRow::push(Heap& heap, TypeTable& table, Term name) {
  names_ =
      names_.extend<false>(name, Level{0}, [&](std::size_t cells) { return heap.allocate(cells); });
  // With this mark the occurs check never walks along a row.
  Term* entry = names_.word().target();
  *entry = entry->ground(name.universe());
  // Once the table has had no room for the types of a row, they stay unknown.
  if (empty() || types_ != kUnknownType) types_ = table.add_domain(types_, name.type());
  count_ = count_ + Level{1};
}

Term NameRow::pop(const TypeTable& table) {
  const Term name = last();
  names_ = names_.rest();
  types_ = table.earlier_domains(types_);
  count_ = count_ - Level{1};
  return name;
}

void NameRow::list_in(WorkStack<Term>& list) const {
  const std::size_t before = list.size();
  for (Environment entry = names_; !entry.empty(); entry = entry.rest()) list.push(entry.term());
  std::ranges::reverse(list.from(before));
}

// The names are sorted, so the environment's shortcuts serve as an index.
std::optional<Index> NameRow::index_of(Term name) const {
  if (!name.is(AtomKind::Local)) return std::nullopt;
  Index index{1};
  Environment entry = names_;
  while (!entry.empty() && entry.term().universe() > name.universe()) {
    const auto [word, span] = entry.shortcut();
    const Environment far(word);
    const bool helps = span != 0 && !far.empty() && far.term().universe() >= name.universe();
    entry = helps ? far : entry.rest();
    index = index + Level{helps ? span : 1};
  }
  if (entry.empty() || entry.term() != name) return std::nullopt;
  return index;
}

Level NameRow::shared_with(const NameRow& other) const {
  Level shared = std::min(count_, other.count_);
  const auto beginning = [&](const NameRow& row) {
    Index first = Index{1} + (row.count_ - shared);
    return row.names_.find(first);
  };
  Environment own = beginning(*this);
  Environment theirs = beginning(other);
  for (Level left = shared; own.word() != theirs.word(); left = left - Level{1}) {
    if (own.term() != theirs.term()) shared = left - Level{1};
    own = own.rest();
    theirs = theirs.rest();
  }
  return shared;
}

}  // namespace lamprey
