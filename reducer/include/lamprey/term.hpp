// A term is one tagged 8-byte word. Only this header knows the bits.
//
//   bits        63 .......... 42 41 ....... 28 27 ..... 8     7        6     5..3  2..0
//   pointer     address of a cell ......................................     0..3
//   integer     61-bit value ..........................................         4
//   constant    symbol           0             0           private  0      kind     5
//   local       universe (32) .... | 0 .... | type (20) .  0        0      kind     5
//   index       number (32) ...... | 0                     0        0      kind     5
//   variable    universe (32) .... | u rank | type (20) .  watched  1      kind     7
//   structure   symbol           arity         ground      private  closed kind     7
//   application count (36) ................... ground      relay    closed kind     7
//   suspension  level (36) ................... ground      noted    closed kind     7
//   entry       length (6) | level (30) ...... ground      dummy    0      kind     7
//   other       count or bytes (36) .......... ground      packed   closed kind     7
//
// `u` is the bit "unheld". Most of these bits are promises, on which some shortcut relies. Each is
// stated where its bit is defined, at the end of Term, and unify/verifier.hpp checks them all.
//
// Words tagged 7 are headers: they begin a node and are never the value of a term. The nodes:
//
//   variable     [header]                    a watched one has fields: see unify/variables.hpp
//   structure    [header, arguments...]      a constant head, so already in head normal form
//   application  [header, head, arguments...]
//   abstraction  [header, body]              count binders at once
//   suspension   [header, term, environment] level is nl; ol is the length of the environment
//   entry        [header, rest, term]        a dummy has no term; see also suspension.hpp
//   box          [header, bytes...]          a real, a wide integer or a string
//   tuple        [header, fields...]         records of the unifier and the machine
//   packed       [header, head, count, ...]  a tuple that is a long application: see packed.hpp
//
// Variables, applications (packed or not) and suspensions are reached by a plain reference to their
// header. Binding the first and rewriting the others is thus one act: a term overwrites the header.
//
// No term is cyclic. A variable's value has no free index, and mentions no constant or variable of
// a universe above the variable's own.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace lamprey {

// A de Bruijn index, from 1.
enum class Index : std::uint32_t {};
// A number of binders that a term lies under.
enum class Level : std::uint32_t {};
// A number of `pi` goals. A variable may only mention constants of its own universe or below.
enum class Universe : std::uint32_t {};
enum class Symbol : std::uint32_t {};
// An entry in the unifier's table of types; 0 is the unknown type.
enum class TypeId : std::uint32_t {};

template <typename Strong>
constexpr std::uint32_t raw(Strong value) {
  return static_cast<std::uint32_t>(value);
}
constexpr Level operator+(Level a, Level b) { return Level{raw(a) + raw(b)}; }
constexpr Level operator-(Level a, Level b) { return Level{raw(a) - raw(b)}; }
constexpr Index operator+(Index i, Level l) { return Index{raw(i) + raw(l)}; }
constexpr Index operator-(Index i, Level l) { return Index{raw(i) - raw(l)}; }
// Whether one of the innermost `binders` binds the index.
constexpr bool binds(Level binders, Index i) { return raw(i) <= raw(binders); }

enum class Tag : std::uint8_t {
  Reference = 0,
  Structure = 1,
  Abstraction = 2,
  Box = 3,
  Integer = 4,
  Atom = 5,
  Header = 7
};
enum class AtomKind : std::uint8_t { Constant, Local, Index, Stream, Nothing, Placeholder };
enum class NodeKind : std::uint8_t {
  Variable,
  Application,
  Suspension,
  Structure,
  Abstraction,
  Entry,
  Box,
  Tuple
};
enum class BoxKind : std::uint8_t { Integer, Real, String };

class Term {
 public:
  static constexpr std::uint32_t kMaxArity = (1U << 14U) - 1;
  static constexpr std::uint32_t kMaxLevel = (1U << 30U) - 1;
  static constexpr std::uint32_t kMaxTypes = 1U << 20U;
  static constexpr std::uint32_t kMaxRank = 7;
  static constexpr std::size_t kWatchedCells = 7;
  static constexpr std::int64_t kMaxSmall = (std::int64_t{1} << 60U) - 1;
  static constexpr std::int64_t kMinSmall = -kMaxSmall - 1;

  Term() = default;
  static constexpr Term from_bits(std::uint64_t bits) { return Term(bits); }
  constexpr std::uint64_t bits() const { return bits_; }
  friend constexpr bool operator==(Term, Term) = default;

  constexpr Tag tag() const { return static_cast<Tag>(bits_ & 7U); }
  constexpr bool is_reference() const { return tag() == Tag::Reference; }
  constexpr bool is_structure() const { return has(Tag::Structure); }
  constexpr bool is_abstraction() const { return has(Tag::Abstraction); }
  constexpr bool is_box() const { return has(Tag::Box); }
  constexpr bool is_small() const { return has(Tag::Integer); }
  constexpr bool is_header() const { return has(Tag::Header); }
  constexpr bool is_pointer() const { return (bits_ & 4U) == 0; }

  // Pointers.

  static Term pointer(const Term* cell, Tag tag = Tag::Reference) {
    return Term(reinterpret_cast<std::uintptr_t>(cell) + static_cast<std::uint64_t>(tag));
  }
  Term* cell() const { return reinterpret_cast<Term*>(bits_ & ~std::uint64_t{7}); }
  // Where the tag is known, subtracting it folds into the address.
  template <Tag tag>
  Term* cell() const {
    return reinterpret_cast<Term*>(bits_ - static_cast<std::uint64_t>(tag));
  }
  Term* target() const { return cell<Tag::Reference>(); }

  // Immediates.

  static constexpr bool fits_small(std::int64_t n) { return n >= kMinSmall && n <= kMaxSmall; }
  static constexpr Term small(std::int64_t n) {
    return Term((static_cast<std::uint64_t>(n) << 3U) | 4U);
  }
  // These work on the tagged words. The first two decline if the result is not small.
  static constexpr bool add_small(Term a, Term b, Term& sum) {
    std::int64_t bits = 0;
    const bool fits = !__builtin_add_overflow(a.signed_bits(), b.signed_bits() - 4, &bits);
    sum = Term(static_cast<std::uint64_t>(bits));
    return fits;
  }
  static constexpr bool subtract_small(Term a, Term b, Term& difference) {
    std::int64_t bits = 0;
    const bool fits = !__builtin_sub_overflow(a.signed_bits(), b.signed_bits() - 4, &bits);
    difference = Term(static_cast<std::uint64_t>(bits));
    return fits;
  }
  static constexpr bool is_less_small(Term a, Term b) { return a.signed_bits() < b.signed_bits(); }

  static constexpr Term constant(Symbol symbol, bool is_private = false) {
    return Term(atom(AtomKind::Constant) | (std::uint64_t{raw(symbol)} << kSymbolShift) |
                (is_private ? kPrivate : 0));
  }
  // A constant made by a `pi` goal.
  static constexpr Term local(Universe universe, TypeId type) {
    return Term(atom(AtomKind::Local) | high(raw(universe)) | type_field(type));
  }
  static constexpr Term bound(Index i) { return Term(atom(AtomKind::Index) | high(raw(i))); }
  static constexpr Term stream(std::uint64_t id) {
    return Term(atom(AtomKind::Stream) | (id << 8U));
  }
  // Stands for the nth of some values that are kept elsewhere; index() gives n. It is never reduced
  // or unified.
  static constexpr Term placeholder(std::uint32_t n) {
    return Term(atom(AtomKind::Placeholder) | high(n));
  }
  // The empty environment, and any other absent thing.
  static constexpr Term nothing() { return Term(atom(AtomKind::Nothing)); }

  constexpr bool is(AtomKind kind) const { return (bits_ & 63U) == atom(kind); }
  constexpr bool is_nothing() const { return *this == nothing(); }
  constexpr std::int64_t small_value() const { return static_cast<std::int64_t>(bits_) >> 3U; }
  constexpr Index index() const { return static_cast<Index>(bits_ >> 32U); }
  constexpr std::uint64_t stream_id() const { return bits_ >> 8U; }

  // Of a constant or a structure's header.
  constexpr Symbol symbol() const { return static_cast<Symbol>(bits_ >> kSymbolShift); }
  constexpr bool is_private() const { return (bits_ & kPrivate) != 0; }

  // Of a local constant or a variable's header.
  constexpr Universe universe() const { return static_cast<Universe>(bits_ >> 32U); }
  constexpr TypeId type() const { return static_cast<TypeId>((bits_ >> 8U) & (kMaxTypes - 1)); }
  constexpr Term in_universe(Universe universe) const {
    return Term((bits_ & 0xFFFFFFFFU) | high(raw(universe)));
  }
  constexpr Term with_type(TypeId type) const {
    return Term((bits_ ^ type_field(this->type())) | type_field(type));
  }

  // Headers.

  static constexpr Term variable_header(Universe universe, TypeId type) {
    return Term(header(NodeKind::Variable) | kClosed | high(raw(universe)) | type_field(type));
  }
  static constexpr Term structure_header(Term constant, std::uint32_t arity, bool closed) {
    return Term((constant.bits_ & ~std::uint64_t{63}) |
                node_header(NodeKind::Structure, arity, closed).bits_);
  }
  static constexpr Term node_header(NodeKind kind, std::uint64_t count, bool closed = false) {
    return Term(header(kind) | (count << kCountShift) | (closed ? kClosed : 0));
  }
  // `length` is that of the environment that the entry begins; its low six bits are kept.
  static constexpr Term entry_header(Level level, bool dummy, std::uint32_t length) {
    return Term(node_header(NodeKind::Entry, raw(level)).bits_ | (dummy ? kDummy : 0) |
                (std::uint64_t{length} << kLengthShift));
  }
  static constexpr Term packed_header(std::uint32_t fields, bool closed) {
    return Term(node_header(NodeKind::Tuple, fields, closed).bits_ | kPacked);
  }
  static constexpr Term box_header(BoxKind kind, std::uint64_t bytes) {
    return node_header(NodeKind::Box, (bytes << 2U) | static_cast<std::uint64_t>(kind), true);
  }

  constexpr bool is(NodeKind kind) const { return (bits_ & 63U) == header(kind); }
  constexpr NodeKind node_kind() const { return static_cast<NodeKind>((bits_ >> 3U) & 7U); }
  constexpr std::uint32_t count() const { return static_cast<std::uint32_t>(bits_ >> kCountShift); }
  constexpr Level level() const { return Level{count() & kMaxLevel}; }
  constexpr std::uint32_t short_length() const {
    return static_cast<std::uint32_t>(bits_ >> kLengthShift);
  }
  constexpr std::uint32_t arity() const { return count() & kMaxArity; }
  constexpr bool is_dummy() const { return (bits_ & kDummy) != 0; }
  constexpr bool is_packed() const {
    return (bits_ & (kPacked | 63U)) == (kPacked | header(NodeKind::Tuple));
  }
  constexpr bool is_watched() const { return (bits_ & kWatched) != 0; }
  constexpr Term watched() const { return Term(bits_ | kWatched); }
  constexpr BoxKind box_kind() const { return static_cast<BoxKind>(count() & 3U); }
  constexpr std::size_t box_bytes() const { return bits_ >> (kCountShift + 2); }

  constexpr Term head_constant() const { return constant(symbol(), is_private()); }
  constexpr bool same_functor(Term other) const {
    return ((bits_ ^ other.bits_) >> kCountShift) == 0;
  }
  // The symbol and arity of a structure as an atom, for use as a key.
  constexpr Term functor() const {
    return Term((bits_ >> kCountShift << kCountShift) | atom(AtomKind::Constant));
  }

  // Promises. A node that lacks one of these marks may still deserve it.

  constexpr bool is_closed() const { return (bits_ & kClosed) != 0; }
  constexpr Term closed() const { return Term(bits_ | kClosed); }

  constexpr bool is_relay() const { return (bits_ & kRelay) != 0; }
  constexpr Term relay() const { return Term(bits_ | kRelay); }

  constexpr bool is_noted() const { return (bits_ & kNoted) != 0; }
  constexpr Term noted() const { return Term(bits_ | kNoted); }

  // It may be asked of any word.
  constexpr bool is_unheld() const {
    return (bits_ & (kUnheld | 63U)) == (kUnheld | header(NodeKind::Variable));
  }
  constexpr Term unheld() const { return Term(bits_ | kUnheld); }
  constexpr Term held() const { return Term(bits_ & ~kUnheld); }
  // Of a variable: roughly how long the chains of other variables that end in it are. It promises
  // nothing, and only helps to keep those chains short.
  constexpr std::uint32_t rank() const { return count() & kMaxRank; }
  constexpr Term promoted() const {
    return rank() == kMaxRank ? *this : Term(bits_ + (std::uint64_t{1} << kCountShift));
  }
  constexpr Term of_highest_rank() const {
    return Term(bits_ | std::uint64_t{kMaxRank} << kCountShift);
  }
  // The header of a new variable inside the value of the variable `owner`. It takes the universe of
  // `owner`, and stays unheld only if `owner` was unheld too. It is made from a header that
  // for_any_owner() gave.
  constexpr Term below(Term owner) const { return Term(bits_ & (owner.bits_ | (kUnheld - 1))); }
  constexpr Term for_any_owner() const { return Term(bits_ | high(UINT32_MAX)); }

  constexpr bool is_ground() const { return (bits_ & kGroundMask) != 0; }
  constexpr Universe ground_universe() const {
    return static_cast<Universe>(((bits_ & kGroundMask) >> 8U) - 1);
  }
  // A universe too high for the field leaves the node unmarked.
  constexpr Term ground(Universe highest) const {
    const std::uint64_t field = (std::uint64_t{raw(highest)} + 1) << 8U;
    return field > kGroundMask ? *this : Term((bits_ & ~kGroundMask) | field);
  }

  // The number of cells in the node that this header begins.
  constexpr std::size_t node_size() const {
    switch (node_kind()) {
      case NodeKind::Variable: return is_watched() ? kWatchedCells : 1;
      case NodeKind::Application: return std::size_t{count()} + 2;
      case NodeKind::Suspension: return 3;
      case NodeKind::Structure: return arity() + 1;
      case NodeKind::Abstraction: return 2;
      case NodeKind::Entry: return (is_dummy() ? 2 : 3) + (short_length() == 0 ? 2 : 0);
      case NodeKind::Box: return (box_bytes() + 7) / 8 + 1;
      case NodeKind::Tuple: return std::size_t{count()} + 1;
    }
    return 1;
  }

 private:
  static constexpr unsigned kCountShift = 28;
  static constexpr unsigned kSymbolShift = 42;
  static constexpr unsigned kLengthShift = 58;

  // Closed, the thesis's annotation: the term has no free index, once its suspensions are carried
  // out. So a substitution may skip it.
  static constexpr std::uint64_t kClosed = 1U << 6U;

  // Ground: no unbound variable can be reached from the node, not even through an environment. The
  // field holds 1 more than a universe that none of its constants lies above. So the occurs check
  // need not enter it. Bindings make a node ground, so backtracking takes the mark away again.
  // Under the condition normal-binding, a ground term is also in normal form.
  static constexpr std::uint64_t kGroundMask = 0xFFFFF00;

  // Unheld, of a variable: no term holds it, and a call has it in one argument at most. So it
  // cannot occur in any other term, and binding it needs no occurs check. Code that stores it in a
  // term, or uses it twice at once, first calls hold().
  static constexpr std::uint64_t kUnheld = std::uint64_t{1} << 31U;

  // No kind of word needs more than one of the next six, so they share a bit.
  static constexpr std::uint64_t kBit7 = 1U << 7U;
  // Private, of a constant or a structure: a module hides the constant, so it has a universe.
  static constexpr std::uint64_t kPrivate = kBit7;
  // Watched, of a variable: it has fields, and binding it may wake pairs or goals. Every
  // variable in the flexible side of a waiting pair is watched, and so is every key of a goal.
  static constexpr std::uint64_t kWatched = kBit7;
  // Relay, of an application: its head has no free index, and its arguments are indices that fall
  // one by one, as in F #4 #3 #2. Raising makes such terms, and the reducer can contract them in
  // one step.
  static constexpr std::uint64_t kRelay = kBit7;
  // Noted, of a suspension: the strategy may set it for its own use. It promises nothing.
  static constexpr std::uint64_t kNoted = kBit7;
  // Dummy, of an entry of an environment: it stands for a binder that is still there, and has no
  // term.
  static constexpr std::uint64_t kDummy = kBit7;
  // Packed, of a tuple: it stands for a variable that is applied to a long row of indices that fall
  // one by one, or of `pi` constants that the variable cannot see and whose universes rise.
  static constexpr std::uint64_t kPacked = kBit7;

  constexpr explicit Term(std::uint64_t bits) : bits_(bits) {}
  constexpr std::int64_t signed_bits() const { return static_cast<std::int64_t>(bits_); }
  // Subtracting the tag takes one machine instruction less than masking and comparing.
  constexpr bool has(Tag tag) const { return ((bits_ - raw(tag)) & 7U) == 0; }
  static constexpr std::uint64_t atom(AtomKind kind) { return (raw(kind) << 3U) | 5U; }
  static constexpr std::uint64_t header(NodeKind kind) { return (raw(kind) << 3U) | 7U; }
  static constexpr std::uint64_t high(std::uint32_t n) { return std::uint64_t{n} << 32U; }
  static constexpr std::uint64_t type_field(TypeId type) { return std::uint64_t{raw(type)} << 8U; }

  std::uint64_t bits_;
};

static_assert(sizeof(Term) == 8);
static_assert(alignof(Term) == 8, "a pointer's tag needs aligned cells");

// The term in a field of a node. A variable may live in the field itself.
inline Term load(const Term& field) { return field.is_header() ? Term::pointer(&field) : field; }

// Both follow bindings and rewrites. A reference that comes back points to a header.
inline Term fetch(const Term& field) {
  const Term* cell = &field;
  Term term = field;
  for (; term.is_reference(); term = *cell) cell = term.target();
  return term.is_header() ? Term::pointer(cell) : term;
}
inline Term deref(Term term) { return term.is_reference() ? fetch(*term.target()) : term; }

// Takes the mark "unheld" off a variable, and leaves any other term alone. The write is not
// trailed, since a variable without the mark is only slower to bind.
inline void hold(Term term) {
  if (term.is_reference() && term.target()->is_unheld()) *term.target() = term.target()->held();
}

// The functions below take dereferenced terms.

inline Term header_of(Term term) { return *term.cell(); }
inline bool refers_to(Term term, NodeKind kind) {
  return term.is_reference() && term.target()->is(kind);
}
inline bool is_variable(Term term) { return refers_to(term, NodeKind::Variable); }
inline bool is_application(Term term) { return refers_to(term, NodeKind::Application); }
inline bool is_suspension(Term term) { return refers_to(term, NodeKind::Suspension); }

inline bool known_closed(Term term) {
  if (!term.is_pointer()) return !term.is(AtomKind::Index);
  return header_of(term).is_closed();
}

inline Level binders_of(Term abstraction) { return abstraction.cell<Tag::Abstraction>()->level(); }
inline Term body_of(Term abstraction) { return load(abstraction.cell<Tag::Abstraction>()[1]); }

inline bool is_box(Term term, BoxKind kind) {
  return term.is_box() && header_of(term).box_kind() == kind;
}
inline std::string_view bytes_of(Term box) {
  return {reinterpret_cast<const char*>(box.cell() + 1), header_of(box).box_bytes()};
}
template <typename Number>
Number number_in(Term box) {
  Number number;
  std::memcpy(&number, box.cell() + 1, sizeof number);
  return number;
}
inline bool is_integer(Term term) { return term.is_small() || is_box(term, BoxKind::Integer); }
inline std::int64_t integer_of(Term term) {
  return term.is_small() ? term.small_value() : number_in<std::int64_t>(term);
}

// A term that is not an abstraction or a suspension, seen as a head with arguments.
struct Spine {
  Term head;
  std::span<Term> fields;

  std::size_t size() const { return fields.size(); }
  Term operator[](std::size_t i) const { return load(fields[i]); }
};

inline Spine spine_of(Term term) {
  if (term.is_structure()) {
    Term* node = term.cell<Tag::Structure>();
    return {node->head_constant(), {node + 1, node->arity()}};
  }
  if (is_application(term)) {
    Term* node = term.target();
    return {fetch(node[1]), {node + 2, node->count()}};
  }
  return {term, {}};
}

// Gives a new application of a variable the mark "relay", if its arguments deserve it.
inline void mark_if_relay(Term application) {
  Term* node = application.target();
  const Term last = node[node->count() + 1];
  if (!last.is(AtomKind::Index)) return;
  for (std::uint32_t i = 1; i < node->count(); ++i) {
    if (node[node->count() + 1 - i] != Term::bound(last.index() + Level{i})) return;
  }
  *node = node->relay();
}

// A head normal form: the binders, and below them the rest.
struct HeadNormalForm {
  Level binders;
  Term body;
};

inline HeadNormalForm strip_binders(Term term) {
  Level binders{0};
  while (term.is_abstraction()) {
    binders = binders + binders_of(term);
    term = deref(body_of(term));
  }
  return {binders, term};
}

}  // namespace lamprey
