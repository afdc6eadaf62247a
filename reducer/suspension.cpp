#include "lamprey/suspension.hpp"

namespace lamprey {

Environment::Shortcut Environment::shortcut() const {
  if (empty() || word_.target()->short_length() != 0) return {word_, 0};
  const Term* cells = word_.target() + (is_dummy() ? 2 : 3);
  return {cells[0], static_cast<std::uint32_t>(cells[1].small_value())};
}

// As in a skew-binary list: two shortcuts of one length in a row merge into the new one.
void Environment::write_shortcut(Environment rest, Term* cells) {
  for (std::uint32_t i = 1; i < kStride; ++i) rest = rest.rest();
  const Shortcut first = rest.shortcut();
  const Shortcut second = Environment(first.target).shortcut();
  const bool merges = first.span == second.span;
  cells[0] = merges ? second.target : rest.word_;
  cells[1] = Term::small(kStride + (merges ? first.span + second.span : 0));
}

// Goes to within a stride of e[i], or to the end.
Environment::Shortcut Environment::approach(Environment from, std::uint32_t i) {
  std::uint32_t left = i;
  while (left > kStride && !from.empty()) {
    const Shortcut next = from.shortcut();
    const bool helps = next.span != 0 && next.span < left;
    from = helps ? Environment(next.target) : from.rest();
    left -= helps ? next.span : 1;
  }
  return {from.word_, i - left};
}

}  // namespace lamprey
