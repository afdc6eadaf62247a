#include "runtime/builtins/term_order.hpp"

namespace lamprey {
namespace {

Spine visible_spine(const Store& store, Term body) {
  Spine spine = spine_of(body);
  spine.fields =
      spine.fields.subspan(std::min(spine.size(), store.signature.hidden_arguments(spine.head)));
  return spine;
}

std::pair<std::string_view, Symbol> rank_of(const Image& image, Term constant) {
  const bool is_first =
      image.program.conventions.empty_list_is_first && id_of(constant) == front::ConstantId::Nil;
  return {is_first ? "" : image.constant(constant.symbol()).name, constant.symbol()};
}

std::strong_ordering compare_heads(const Image& image, Term left, Term right) {
  if (sort_of(left) != sort_of(right)) return sort_of(left) <=> sort_of(right);
  switch (sort_of(left)) {
    case HeadSort::Variable: return birthplace_of(left.target()) <=> birthplace_of(right.target());
    case HeadSort::Integer: return integer_of(left) <=> integer_of(right);
    case HeadSort::Real:
      return std::strong_order(number_in<double>(left), number_in<double>(right));
    case HeadSort::String: return bytes_of(left) <=> bytes_of(right);
    case HeadSort::Constant: return rank_of(image, left) <=> rank_of(image, right);
    default: return left.bits() <=> right.bits();
  }
}

}  // namespace

HeadSort sort_of(Term head) {
  if (is_variable(head)) return HeadSort::Variable;
  if (is_integer(head)) return HeadSort::Integer;
  if (head.is_box()) return is_box(head, BoxKind::Real) ? HeadSort::Real : HeadSort::String;
  if (head.is(AtomKind::Constant)) return HeadSort::Constant;
  return head.is(AtomKind::Local) ? HeadSort::Local : HeadSort::Other;
}

bool TermOrder::holds_no_variable(Term term) {
  unvisited_.clear();
  visited_.clear();
  for (unvisited_.push(term); !unvisited_.empty(); store_.heap.watchdog().tick()) {
    const Term body = store_.normalize(unvisited_.pop()).body;
    const Spine spine = visible_spine(store_, body);
    if (is_variable(spine.head)) return false;
    if (spine.size() == 0 || header_of(body).is_ground() || visited_.again(body.cell())) continue;
    for (std::size_t i = 0; i < spine.size(); ++i) unvisited_.push(spine[i]);
  }
  return true;
}

std::strong_ordering TermOrder::compare(Term left, Term right) {
  if (left.is_small() && right.is_small()) return left.small_value() <=> right.small_value();
  pairs_.clear();
  parts_.clear();
  for (Pair pair{left, right, Level{0}};; pair = pairs_.pop()) {
    store_.heap.watchdog().tick();
    if (deref(pair.left) != deref(pair.right)) {
      const HeadNormalForm first = store_.normalize(pair.left);
      pair = parts_.align(first, store_.normalize(pair.right), pair.depth);
      const Spine a = visible_spine(store_, pair.left);
      const Spine b = visible_spine(store_, pair.right);
      if (const auto order = compare_heads(image_, a.head, b.head); std::is_neq(order))
        return order;
      if (a.size() != b.size()) return a.size() <=> b.size();
      const bool is_new = a.size() > 0 && !parts_.has_met(a.fields.data(), b.fields.data());
      for (std::size_t i = is_new ? a.size() : 0; i-- > 0;) pairs_.push({a[i], b[i], pair.depth});
    }
    if (pairs_.empty()) return std::strong_ordering::equal;
  }
}

}  // namespace lamprey
