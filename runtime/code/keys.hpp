// A key sums up the top of a term in one immediate word. Terms with different keys cannot unify;
// terms with one key may still differ.
#pragma once

#include <functional>

#include "lamprey/term.hpp"

namespace lamprey {

// Of a flexible term, or of an abstraction, which η may make equal to any function.
constexpr Term kNoKey = Term::nothing();

// Of a long string only the length and the two ends count, so that a key takes constant time.
inline Term key_of_bytes(std::string_view bytes) {
  constexpr std::size_t kEnd = 128;
  const std::hash<std::string_view> hash;
  const std::size_t sum = bytes.size() <= 2 * kEnd
                              ? hash(bytes)
                              : hash(bytes.substr(0, kEnd)) * 31 +
                                    hash(bytes.substr(bytes.size() - kEnd)) + (bytes.size() << 8U);
  return Term::small(static_cast<std::int64_t>(sum >> 8U));
}

// Takes a dereferenced term; one that is not in head normal form has no key.
[[gnu::always_inline]] inline Term key_of(Term term) {
  if (term.is_structure()) return term.cell<Tag::Structure>()->functor();
  if (!term.is_pointer()) return term;
  if (term.is_box()) return key_of_bytes(bytes_of(term));
  if (!is_application(term)) return kNoKey;
  const Term head = spine_of(term).head;
  return head.is(AtomKind::Local) ? head : kNoKey;
}

inline bool keys_agree(Term a, Term b) {
  if (a == b) [[likely]]
    return true;
  return a == kNoKey || b == kNoKey;
}

inline std::size_t hash_key(Term key) {
  return (key.bits() ^ key.bits() >> 29U) * 0x9E3779B97F4A7C15U >> 32U;
}

// Of a place that a term does not have, since it has another functor on the way there.
constexpr Term kAbsentKey = Term::bound(Index{0});

constexpr std::uint32_t fields_of(Term key) { return key.is(AtomKind::Constant) ? key.arity() : 0; }

// A place in an argument is reached by a list of these. Fields count from 0.
struct KeyStep {
  Term functor;
  std::uint32_t field;
};

// A clause has one for each part of its head, in the order of the text.
struct HeadKey {
  Term key = kNoKey;
  // Its own entry, and those for the parts of that part.
  std::uint32_t size = 1;
};

}  // namespace lamprey
