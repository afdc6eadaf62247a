#include "runtime/compiler/term_compiler.hpp"

#include <boost/container/small_vector.hpp>
#include <set>
#include <utility>

#include "platform/deep_stack.hpp"

namespace lamprey {

using front::ConstantId;
using front::Expr;
using front::VariableId;

namespace {

bool is_structure(const Expr& term) {
  return term.kind == Expr::Kind::Apply && term.head().kind == Expr::Kind::Constant &&
         term.arguments().size() <= Term::kMaxArity && !term.is_marked();
}

bool has_head(const Expr& term, ConstantId constant) {
  return term.head().kind == Expr::Kind::Constant && term.head().constant() == constant;
}

bool is_both(const Expr& pattern) {
  return has_head(pattern, ConstantId::Both) && pattern.arguments().size() == 2;
}

const Expr& first_pattern(const Expr& pattern) {
  const Expr* first = &pattern;
  while (is_both(*first)) first = first->parts[1];
  return *first;
}

// It can be stored in any variable unchecked, and is equal only to the same word.
bool is_public_immediate(Term term) {
  return !term.is_pointer() && !(term.is(AtomKind::Constant) && term.is_private());
}

bool is_relay(const Expr& application) {
  const std::span<const Expr* const> arguments = application.arguments();
  std::size_t index = arguments.back()->number + arguments.size();
  return application.head().kind == Expr::Kind::Variable &&
         std::ranges::all_of(arguments, [&](const Expr* argument) {
           return argument->kind == Expr::Kind::Bound && argument->number == --index;
         });
}

// `x\ F x` matches just as F does, and F needs no unifier.
const Expr* eta_reduced(const Expr* term) {
  if (term->kind != Expr::Kind::Lambda) return term;
  const Expr& body = *term->parts[0];
  if (body.head().kind != Expr::Kind::Variable || body.arguments().size() != term->number)
    return term;
  std::uint32_t index = term->number;
  for (const Expr* argument : body.arguments()) {
    if (argument->kind != Expr::Kind::Bound || argument->number != index--) return term;
  }
  return &body.head();
}

bool is_computed(const Expr& term) {
  return is_structure(term) &&
         front::function_arity(term.head().constant()) == term.arguments().size() &&
         term.arguments().size() <= 2;
}

bool is_literal(const Expr& term) {
  return term.kind == Expr::Kind::Integer || term.kind == Expr::Kind::Real ||
         term.kind == Expr::Kind::String;
}

// One for each occurrence.
std::vector<const Expr*> variables_in(const Expr& term) {
  std::vector<const Expr*> found;
  for (std::vector<const Expr*> unvisited{&term}; !unvisited.empty();) {
    const Expr& next = *unvisited.back();
    unvisited.pop_back();
    if (next.has_variable) unvisited.insert(unvisited.end(), next.parts.begin(), next.parts.end());
    if (next.kind == Expr::Kind::Variable) found.push_back(&next);
  }
  return found;
}

Op arithmetic_op(ConstantId function) {
  switch (function) {
    case ConstantId::Add: return Op::add;
    case ConstantId::Subtract: return Op::subtract;
    case ConstantId::Multiply: return Op::multiply;
    case ConstantId::Div: return Op::divide;
    case ConstantId::Mod: return Op::modulo;
    default: return Op::function;
  }
}

}  // namespace

// A variable that may take any value that is at hand: it has not occurred, and it belongs to the
// present universe.
bool TermCompiler::is_new(const Expr& term) const {
  return term.kind == Expr::Kind::Variable && !values_.contains(term.variable()) &&
         (about(term.variable()).type == nullptr || about(term.variable()).pi_depth == pi_depth_) &&
         !context_.sharing.is_typed_at_run_time(term.variable());
}

Term TermCompiler::variable_header(VariableId variable) {
  return Term::variable_header(Universe{0}, context_.types.variable_type(*about(variable).type));
}

ValueId TermCompiler::variable(VariableId variable) {
  if (const auto found = values_.find(variable); found != values_.end()) return found->second;
  const Expr* type = about(variable).type;
  Operation make{.op = Op::put_variable, .b = pi_depth_ - about(variable).pi_depth};
  if (type == nullptr) {
    make = {.op = Op::put_type_variable,
            .term = Term::variable_header(Universe{0}, context_.types.mark_of(about(variable)))};
  } else if (context_.sharing.is_typed_at_run_time(variable)) {
    make.op = Op::put_typed_variable;
    make.c = code_.in_register(build(*type));
  } else {
    make.term = variable_header(variable).unheld();
  }
  const ValueId made = code_.define(make);
  bind(variable, made);
  return made;
}

Operand TermCompiler::anonymous_variable() {
  return code_.define(
      {.op = Op::put_variable, .term = Term::variable_header(Universe{0}, kUnknownType).unheld()});
}

void TermCompiler::give_type(VariableId function) {
  const ValueId value = variable(function);
  code_.emit(
      {.op = Op::give_type, .a = value, .b = code_.in_register(build(*about(function).type))});
}

Operation TermCompiler::node_for(const Expr& term, Op op) {
  const bool closed = term.reach == 0;
  const auto count = static_cast<std::uint32_t>(term.arguments().size());
  Operation node{.op = op,
                 .b = raw(Tag::Reference),
                 .term = Term::node_header(NodeKind::Application, count, closed)};
  if (term.kind == Expr::Kind::Lambda) {
    node.b = raw(Tag::Abstraction);
    node.term = Term::node_header(NodeKind::Abstraction, term.number, closed);
  } else if (is_structure(term)) {
    node.b = raw(Tag::Structure);
    node.term =
        Term::structure_header(context_.statics.constant(term.head().constant()), count, closed);
  } else if (is_relay(term)) {
    node.term = node.term.relay();
  }
  node.c = static_cast<std::uint32_t>(node.term.node_size());
  return node;
}

Operand TermCompiler::build(const Expr& term) {
  if (term.kind == Expr::Kind::Variable) return variable(term.variable());
  if (term.is_static() || term.parts.empty()) return context_.statics.build(term);
  if (platform::stack_is_low()) return platform::on_new_stack([&] { return build(term); });
  // Last fields are entered in a loop, since a list is a long chain of them.
  boost::container::small_vector<const Expr*, 8> chain{&term};
  while (is_structure(*chain.back()) && is_structure(*chain.back()->parts.back()) &&
         !chain.back()->parts.back()->is_static())
    chain.push_back(chain.back()->parts.back());
  Operand built = build_node(*chain.back(), std::nullopt);
  for (std::size_t i = chain.size() - 1; i-- > 0;) built = build_node(*chain[i], built);
  return built;
}

// The last field may have been built already.
Operand TermCompiler::build_node(const Expr& term, std::optional<Operand> last_field) {
  if (term.kind == Expr::Kind::Apply && context_.sharing.is_typed_when_applied(term.head()))
    give_type(term.head().variable());
  // From the right, so that a long list keeps one register busy and not one per element.
  const std::span<const Expr* const> fields = is_structure(term) ? term.arguments() : term.parts;
  std::vector<std::optional<Operand>> operands(fields.size());
  operands.back() = last_field;
  for (std::size_t i = fields.size() - (last_field ? 1 : 0); i-- > 0;) {
    if (!is_new(*fields[i]) || about(fields[i]->variable()).type == nullptr)
      operands[i] = build(*fields[i]);
  }
  const ValueId node = code_.define(node_for(term, Op::put_node));
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (is_new(*fields[i])) {
      const VariableId made = fields[i]->variable();
      bind(made, code_.define({.op = Op::set_variable, .term = variable_header(made)}));
      continue;
    }
    const Operand field = operands[i] ? *operands[i] : build(*fields[i]);
    code_.emit(field.value ? Operation{.op = Op::set_value, .a = *field.value}
                           : Operation{.op = Op::set_constant, .term = field.term});
  }
  return node;
}

// A large ground term is better shared than copied.
bool TermCompiler::is_matched_by_code(const Expr& term) const {
  constexpr std::uint32_t kLargestCopied = 8;
  return is_structure(term) && !is_both(term) &&
         (!term.is_static() || term.weight <= kLargestCopied);
}

// What a one-way match may bind depends on what came before it. So with modes the order is that of
// the text, and without them whatever is cheapest.
void TermCompiler::match_inputs(std::span<const Expr* const> terms, front::Modes modes,
                                bool is_given_wildcard) {
  const bool is_in_order = std::ranges::count(modes, true) > 0;
  std::deque<Match> matches;
  std::vector<Match> higher_order;
  is_in_head_ = true;
  for (std::uint32_t i = 0; i < terms.size(); ++i) {
    const Expr* term = eta_reduced(terms[i]);
    if (i < modes.size() && modes[i]) {
      for (const Match& earlier : std::exchange(higher_order, {})) match_whole(earlier);
      match_one_way({Assembler::input(i), terms[i], is_given_wildcard});
    } else if (is_new(*term)) {
      bind(term->variable(), Assembler::input(i));
    } else if (is_in_order) {
      match_skeleton({{Assembler::input(i), term}}, higher_order);
    } else {
      matches.push_back({Assembler::input(i), term});
    }
  }
  match_skeleton(std::move(matches), higher_order);
  for (const Match& next : higher_order) match_whole(next);
  is_in_head_ = false;
}

// The first-order skeleton goes first: it is cheap, and gives the other parts their variables.
void TermCompiler::match_skeleton(std::deque<Match> matches, std::vector<Match>& higher_order) {
  for (; !matches.empty(); matches.pop_front()) {
    const Match next = matches.front();
    if (is_in_head_ && is_both(*next.term)) {
      code_.emit({.op = Op::hold, .a = next.value});
      for (const Expr* part : next.term->arguments()) matches.push_back({next.value, part});
    } else if (is_matched_by_code(*next.term)) {
      match_structure(next, matches);
    } else if (next.term->parts.empty() || (is_structure(*next.term) && next.term->is_static())) {
      match_whole(next);
    } else {
      higher_order.push_back(next);
    }
  }
}

void TermCompiler::match_one_way(const Match& whole) {
  for (std::vector<Match> matches{whole}; !matches.empty();) {
    const Match next = matches.back();
    matches.pop_back();
    const std::size_t first = matches.size();
    if (is_both(*next.term)) {
      // new_if_wildcard may give each side of the `as` a register of its own for one variable.
      if (next.may_be_wildcard) code_.emit({.op = Op::hold, .a = next.value});
      for (const Expr* part : next.term->arguments())
        matches.push_back({next.value, part, next.may_be_wildcard});
    } else if (is_matched_by_code(*next.term) && !has_head(*next.term, ConstantId::Unbound)) {
      match_structure_one_way(next, matches);
    } else {
      match_leaf_one_way(next);
    }
    std::reverse(matches.begin() + static_cast<std::ptrdiff_t>(first), matches.end());
  }
}

// Where a field is the first occurrence of a variable, its instruction has a variable's header. The
// matcher then puts a new variable in place of a wildcard there, and the usual path needs no test.
void TermCompiler::match_structure_one_way(const Match& match, std::vector<Match>& matches) {
  Operation open = node_for(*match.term, Op::match_structure);
  open.a = match.value;
  code_.emit(open);
  std::unordered_set<VariableId> earlier;
  const std::span<const Expr* const> fields = match.term->arguments();
  for (const Expr* const& field : fields) {
    Operation read{Op::unify_variable};
    if (context_.meets_wildcards && is_new(*field) && !earlier.contains(field->variable()))
      read.term = variable_header(field->variable());
    matches.push_back(
        {code_.define(read), field, context_.meets_wildcards && read.term.is_nothing()});
    if (!context_.meets_wildcards || &field == &fields.back()) continue;
    for (const Expr* variable : variables_in(*field)) earlier.insert(variable->variable());
  }
}

void TermCompiler::match_leaf_one_way(const Match& match) {
  if (const Expr& term = *eta_reduced(match.term); is_new(term)) {
    if (&term != match.term) code_.emit({.op = Op::match_function, .a = match.value});
    return bind(term.variable(), match.may_be_wildcard
                                     ? code_.define({.op = Op::new_if_wildcard, .b = match.value})
                                     : match.value);
  }
  const Operand pattern = build(*match.term);
  if (!pattern.value && is_public_immediate(pattern.term) &&
      !has_head(*match.term, ConstantId::Unbound))
    return code_.emit({.op = Op::match_constant, .a = match.value, .term = pattern.term});
  code_.emit({.op = Op::match_value, .a = match.value, .b = code_.in_register(pattern)});
}

void TermCompiler::match_structure(const Match& match, std::deque<Match>& matches) {
  Operation open = node_for(*match.term, Op::get_structure);
  open.a = match.value;
  code_.emit(open);
  for (const Expr* argument : match.term->arguments()) {
    const Expr& field = *eta_reduced(argument);
    const bool is_variable = field.kind == Expr::Kind::Variable;
    const bool is_immediate =
        field.kind == Expr::Kind::Constant ||
        (field.kind == Expr::Kind::Integer && Term::fits_small(field.integer));
    if (is_new(field)) {
      const bool is_type = about(field.variable()).type == nullptr;
      bind(field.variable(),
           code_.define(
               is_type ? Operation{Op::unify_type_variable}
                       : Operation{.op = Op::unify_variable,
                                   .term = variable_header(field.variable()).for_any_owner()}));
    } else if (is_variable && values_.contains(field.variable())) {
      code_.emit({.op = Op::unify_value, .a = variable(field.variable())});
    } else if (is_immediate && is_public_immediate(build(field).term)) {
      code_.emit({.op = Op::unify_constant, .term = build(field).term});
    } else {
      const Term header = Term::variable_header(Universe{0}, kUnknownType).unheld().for_any_owner();
      matches.push_back({code_.define({.op = Op::unify_variable, .term = header}), &field});
    }
  }
}

void TermCompiler::match_whole(const Match& match) {
  if (is_new(*match.term)) return bind(match.term->variable(), match.value);
  const Operand other = build(*match.term);
  // Only the occurs check would find the wildcard.
  if (match.term->has_wildcard) code_.emit({.op = Op::hold, .a = match.value});
  if (other.value) return code_.emit({.op = Op::get_value, .a = match.value, .b = *other.value});
  code_.emit({.op = is_public_immediate(other.term) ? Op::get_constant : Op::get_ground,
              .a = match.value,
              .term = other.term});
}

// One side is built and the other is matched against it.
void TermCompiler::unify(const Expr& left, const Expr& right) {
  if (left.has_wildcard || right.has_wildcard) {
    const std::array sides{code_.in_register(build(left)), code_.in_register(build(right))};
    for (const ValueId side : sides) code_.emit({.op = Op::hold, .a = side});
    return code_.emit({.op = Op::get_value, .a = sides[0], .b = sides[1]});
  }
  const auto rank = [&](const Expr& side) {
    if (is_new(side)) return 3;
    return is_matched_by_code(side) ? 2 : static_cast<int>(side.is_static());
  };
  const bool match_left = rank(left) > rank(right);
  const Expr& other = match_left ? right : left;
  const ValueId built = code_.in_register(build(other));
  const Expr& pattern = match_left ? left : right;
  if (mentions(pattern, built)) code_.emit({.op = Op::hold, .a = built});
  // A new variable takes a part of the other side as it stands, but must not keep its wildcards.
  std::set<VariableId> takers;
  if (context_.meets_wildcards && other.has_variable) {
    for (const Expr* variable : variables_in(pattern)) {
      if (is_new(*variable)) takers.insert(variable->variable());
    }
  }
  std::vector<Match> higher_order;
  match_skeleton({{built, &pattern}}, higher_order);
  for (const VariableId taker : takers) {
    if (!values_.contains(taker)) continue;
    // With no wildcard to drop, the result is the same term under a second name.
    code_.emit({.op = Op::hold, .a = values_.at(taker)});
    bind(taker, code_.define({.op = Op::drop_wildcards, .b = values_.at(taker)}));
  }
  for (const Match& next : higher_order) match_whole(next);
}

bool TermCompiler::mentions(const Expr& term, ValueId value) const {
  return std::ranges::any_of(variables_in(term), [&](const Expr* variable) {
    const auto found = values_.find(variable->variable());
    return found != values_.end() && found->second == value;
  });
}

void TermCompiler::evaluate(const Expr& term, const Expr& expression) {
  ValueId result = compute(expression, ConstantId::Is);
  if (!is_computed(expression) && !is_literal(expression)) {
    result = code_.define({.op = Op::evaluate, .origin = origin_of(ConstantId::Is), .b = result});
  }
  match_whole({result, &term});
}

// Comparisons are total orders, so negation only swaps the sides and the strictness.
void TermCompiler::compare(ConstantId comparison, const Expr& left, const Expr& right,
                           bool negated) {
  ValueId low = compute(left, comparison);
  ValueId high = compute(right, comparison);
  const bool is_strict = comparison == ConstantId::Less || comparison == ConstantId::Greater;
  const bool descends = comparison == ConstantId::Greater || comparison == ConstantId::GreaterEqual;
  if (descends != negated) std::swap(low, high);
  code_.emit({is_strict != negated ? Op::less : Op::less_equal, origin_of(comparison), low, high});
}

// The result is a value, or a term that the instruction that uses it evaluates.
ValueId TermCompiler::compute(const Expr& expression, ConstantId origin) {
  if (!is_computed(expression)) return code_.in_register(build(expression));
  if (platform::stack_is_low())
    return platform::on_new_stack([&] { return compute(expression, origin); });
  const ConstantId function = expression.head().constant();
  const std::span<const Expr* const> operands = expression.arguments();
  Operation step{.op = arithmetic_op(function),
                 .origin = origin_of(origin),
                 .b = compute(*operands[0], origin),
                 .term = context_.statics.constant(function)};
  const Expr& last = *operands.back();
  const bool is_sum = step.op == Op::add || step.op == Op::subtract;
  if (is_sum && last.kind == Expr::Kind::Integer && last.integer > 0 &&
      Term::fits_small(last.integer)) {
    step.term = Term::small(step.op == Op::add ? last.integer : -last.integer);
    step.op = Op::add_constant;
  } else {
    step.c = operands.size() == 1 ? step.b : compute(last, origin);
  }
  return code_.define(step);
}

Term TermCompiler::key(const Expr& whole) {
  const Expr& term = first_pattern(whole);
  if (is_structure(term)) return node_for(term, Op::get_structure).term.functor();
  if (term.kind == Expr::Kind::String) return key_of_bytes(*term.string);
  const bool is_leaf = term.parts.empty() && term.kind != Expr::Kind::Variable;
  return is_leaf ? key_of(context_.statics.build(term)) : kNoKey;
}

// A type is a graph, which as a tree could be huge, so it has a key only at its top.
void TermCompiler::add_keys(const Expr& whole, std::vector<HeadKey>& keys) {
  if (platform::stack_is_low()) return platform::on_new_stack([&] { add_keys(whole, keys); });
  // The keys of the term, of its last field, of the last field of that, and so on, end together.
  boost::container::small_vector<std::size_t, 8> chain;
  for (const Expr* term = &first_pattern(whole);; term = &first_pattern(*term->parts.back())) {
    chain.push_back(keys.size());
    keys.push_back({key(*term)});
    if (!is_structure(*term)) break;
    const std::span<const Expr* const> fields = term->arguments();
    if (context_.statics.is_type(*term)) {
      keys.resize(keys.size() + fields.size());
      break;
    }
    for (const Expr* field : fields.first(fields.size() - 1)) add_keys(*field, keys);
  }
  for (const std::size_t first : chain)
    keys[first].size = static_cast<std::uint32_t>(keys.size() - first);
}

}  // namespace lamprey
