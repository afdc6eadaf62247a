#include "lamprey/heap.hpp"

namespace lamprey {
namespace {

constexpr double kHeapShare = 0.35;
constexpr double kTrailShare = 0.06;

template <typename Number>
std::string_view bytes_of_number(const Number& number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

}  // namespace

Heap::Heap(std::size_t memory_limit)
    : budget_(memory_limit),
      cells_(budget_, kHeapShare),
      trail_(budget_, kTrailShare),
      top_(base()),
      boundary_(base()),
      trail_top_(trail_base()),
      peak_(base()),
      counted_from_(base()) {
  // The trail's first step is always paid for. A profile uses the trail, and would otherwise leave
  // the heap less room than a plain run does.
  trail_.extend_to(trail_top_ + 1);
}

// An integer that fits a word is never boxed, so equal integers have equal forms.
Term Heap::integer(std::int64_t value) {
  return Term::fits_small(value) ? Term::small(value)
                                 : box(BoxKind::Integer, bytes_of_number(value));
}

// Boxes are compared by their bytes, so there is one zero.
Term Heap::real(double value) {
  const double canonical = value == 0.0 ? 0.0 : value;
  return box(BoxKind::Real, bytes_of_number(canonical));
}

Term Heap::box(BoxKind kind, std::string_view bytes, std::string_view more) {
  const std::uint64_t size = std::uint64_t{bytes.size()} + more.size();
  constexpr std::uint64_t kMaxBytes = std::uint64_t{1} << 33U;
  if (size > kMaxBytes) throw LimitError(Limit::Memory, "a string is longer than 8G");
  const Term header = Term::box_header(kind, size);
  const NewNode made = node(header, header.node_size(), Tag::Box);
  char* middle = std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(made.fields));
  std::copy(more.begin(), more.end(), middle);
  return made.term;
}

std::size_t Heap::room() const {
  const auto* paid = reinterpret_cast<const Term*>(cells_.end());
  return (bytes_between(top_, paid) + cells_.room()) / sizeof(Term);
}

void Heap::trim(std::size_t spare) {
  cells_.shrink_to(top_ + spare);
  trail_.shrink_to(trail_top_ + 1 + spare / 16);
}

std::uint64_t Heap::cells_allocated() const {
  return (released_bytes_ + bytes_between(counted_from_, top_)) / sizeof(Term);
}

void Heap::reset_counts() {
  peak_ = counted_from_ = top_;
  released_bytes_ = 0;
}

}  // namespace lamprey
