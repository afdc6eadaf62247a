#include "parser/check/elaborator.hpp"

#include <fmt/format.h>

#include "parser/syntax/nesting.hpp"

namespace lamprey::front {
namespace {

using Use = UseListener::Use;

bool is_conjunction(const Formula& formula) {
  return (formula.head->is(ConstantId::And) && formula.arguments.size() >= 2) ||
         formula.is(ConstantId::Ampersand, 2);
}

}  // namespace

Elaborator::Elaborator(Draft& draft, const Program& program, Arena& arena, Diagnostics& diagnostics,
                       UseListener* listener)
    : draft_(draft),
      program_(program),
      arena_(arena),
      diagnostics_(diagnostics),
      listener_(listener),
      make_(arena),
      formulas_(draft) {
  const std::size_t count = draft.variables.size();
  for (std::uint32_t i = 0; i < count; ++i) {
    if (draft.variables[i].is_free) bind(VariableId{i}, 0, false);
  }
}

Elaborator::Binding& Elaborator::binding(VariableId variable) {
  bindings_.resize(draft_.variables.size());
  return bindings_[index_of(variable)];
}

void Elaborator::bind(VariableId variable, std::uint32_t pi_depth, bool is_local_constant) {
  const Expr* its_type = type(draft_[variable].type);
  binding(variable) = {region_, pi_depth, is_local_constant, 0, its_type};
}

std::uint32_t Elaborator::enter_region(bool is_term) {
  const Region outer = regions_[region_];
  regions_.push_back({region_, outer.depth + 1, outer.term_depth + (is_term ? 1 : 0)});
  return std::exchange(region_, static_cast<std::uint32_t>(regions_.size() - 1));
}

void Elaborator::tell(const Node& head, Use use) {
  if (listener_ != nullptr && head.kind == Node::Kind::Constant)
    listener_->used(*head.constant, use, head.place);
}

// Clauses.

std::vector<Elaborator::Head> Elaborator::split(Node* formula) {
  std::vector<Head> heads;
  std::vector<std::pair<Node*, Condition*>> unread{{formula, nullptr}};
  while (!unread.empty()) {
    const auto [node, conditions] = unread.back();
    unread.pop_back();
    Formula read = formulas_.read(node);
    if (is_conjunction(read)) {
      for (std::size_t i = read.arguments.size(); i-- > 0;)
        unread.emplace_back(read.arguments[i], conditions);
    } else if (read.is(ConstantId::If, 2) || read.is(ConstantId::Implies, 2)) {
      const std::size_t clause = read.head->is(ConstantId::If) ? 0 : 1;
      unread.emplace_back(
          read.arguments[clause],
          draft_.arena.make(Condition{read.arguments[1 - clause], conditions, nullptr}));
    } else if (read.is(ConstantId::Pi, 1)) {
      const auto [variable, body] = formulas_.open_quantifier(read);
      bind(variable, 0, false);
      unread.emplace_back(body, conditions);
    } else if (!read.is(ConstantId::Nil, 0)) {
      heads.push_back({std::move(read), node->place, conditions});
    }
  }
  return heads;
}

bool Elaborator::is_known_at_run_time(const Head& head) {
  if (head.formula.head->kind != Node::Kind::Variable) return false;
  const Binding& variable = binding(head.formula.head->variable);
  return !variable.is_local_constant && variable.region != region_;
}

void Elaborator::check_head(const Head& head) {
  const Node& predicate = *head.formula.head;
  const std::string name = in_quotes(predicate.place.text());
  if (predicate.kind != Node::Kind::Constant) {
    const bool is_variable = predicate.kind == Node::Kind::Variable;
    if (is_variable && binding(predicate.variable).is_local_constant) return;
    throw Refusal(predicate.place, fmt::format("the head of a clause cannot be {}{}",
                                               is_variable ? "the variable " : "", name));
  }
  if (program_[predicate.constant->id].is_builtin) {
    throw Refusal(predicate.place,
                  fmt::format("the built-in {} cannot be the head of a clause", name),
                  builtin_of(predicate.constant->id).is_core || !predicate.constant->is_global
                      ? ""
                      : "declare its type to make it a name of your own");
  }
  if (predicate.constant->restriction == kOfTheLibrary) {
    throw Refusal(predicate.place, fmt::format("the library's {} takes no more clauses", name),
                  "declare its type to make it a name of your own");
  }
  if (!predicate.constant->restriction.empty()) {
    throw Refusal(predicate.place,
                  fmt::format("{} is {}: this module may neither give nor assume clauses for it",
                              name, predicate.constant->restriction));
  }
  tell(predicate, region_ == 0 ? Use::Defined : Use::Assumed);
}

std::span<const Clause> Elaborator::clauses(Node* formula) { return clauses(split(formula)); }

std::span<const Clause> Elaborator::clauses(const std::vector<Head>& heads) {
  std::vector<Clause> result;
  for (const Head& head : heads) {
    check_head(head);
    const Expr* atom = application(head.formula, 0);
    std::vector<const Goal*> body;
    for (Condition* condition = head.conditions; condition != nullptr;
         condition = condition->outer) {
      if (condition->goal == nullptr) condition->goal = goal(condition->formula);
      body.push_back(condition->goal);
    }
    result.push_back(
        {atom, body.size() == 1 ? body[0] : compound({Goal::Kind::All}, body), head.place});
  }
  return arena_.array<Clause>(result);
}

// Goals.

const Goal* Elaborator::compound(Goal goal, std::span<const Goal* const> parts) {
  goal.parts = arena_.array(parts);
  return arena_.make(goal);
}

const Goal* Elaborator::goal(Node* node, Position position) {
  if (platform::stack_is_low())
    return on_new_stack(node->place, [&] { return goal(node, position); });
  const Formula formula = formulas_.read(node);
  const auto& arguments = formula.arguments;
  if (is_conjunction(formula)) return junction(Goal::Kind::All, formula, position);
  if (formula.is(ConstantId::Or, 2))
    return junction(Goal::Kind::Any, formula, {position.pi_depth, true});
  if (formula.is(ConstantId::Either, 2)) return cases(formula, position.pi_depth);
  if (formula.is(ConstantId::Implies, 2)) return assumption(arguments[0], arguments[1], position);
  if (formula.is(ConstantId::If, 2)) return assumption(arguments[1], arguments[0], position);
  if (formula.is(ConstantId::Pi, 1) || formula.is(ConstantId::Sigma, 1))
    return quantified(formula, position);
  if (formula.is(ConstantId::Not, 1)) {
    return compound({Goal::Kind::Not}, std::array{goal(arguments[0], {position.pi_depth, false})});
  }
  if (formula.head->is(ConstantId::True)) return compound({Goal::Kind::All}, {});
  if (formula.head->is(ConstantId::Fail)) return compound({Goal::Kind::Any}, {});
  if (formula.head->is(ConstantId::Cut)) {
    if (position.in_branch) {
      diagnostics_.add(Severity::Advice, node->place,
                       "a cut inside ';' acts only on its own branch",
                       "unlike in Prolog, the next branch and the next clause are still tried");
    }
    return compound({Goal::Kind::Cut}, {});
  }
  tell(*formula.head, Use::Called);
  const Expr* atom = gathered(application(formula, 0));
  return compound({.kind = Goal::Kind::Call, .term = atom, .place = node->place}, {});
}

// The call of a variadic built-in, with its arguments in one list.
const Expr* Elaborator::gathered(const Expr* atom) {
  if (atom->head().kind != Expr::Kind::Constant) return atom;
  const Builtin& builtin = builtin_of(atom->head().constant());
  if (!builtin.is_variadic || atom->head().constant() == ConstantId::And) return atom;
  const auto constant = [&](ConstantId id) {
    return make_.leaf(Expr::Kind::Constant, static_cast<std::uint32_t>(id));
  };
  const Expr* list = constant(ConstantId::Nil);
  for (std::size_t i = atom->arguments().size(); i-- > 0;)
    list = make_.wrapped(
        make_.apply(std::array{constant(ConstantId::Cons), atom->arguments()[i], list}));
  return make_.apply(std::array{&atom->head(), list});
}

// A cut in a second branch has no earlier one to drop, so those that nest to the right are one.
const Goal* Elaborator::cases(Formula formula, std::uint32_t pi_depth) {
  std::vector<const Goal*> parts;
  Node* rest = nullptr;
  for (; formula.is(ConstantId::Either, 2); formula = flatten(rest)) {
    parts.push_back(goal(formula.arguments[0], {pi_depth, false}));
    rest = formula.arguments[1];
  }
  parts.push_back(goal(rest, {pi_depth, false}));
  return compound({.kind = Goal::Kind::Any, .cuts_branches = true}, parts);
}

const Goal* Elaborator::junction(Goal::Kind kind, const Formula& formula, Position position) {
  std::vector<const Goal*> parts;
  std::vector<Node*> unread(formula.arguments.rbegin(), formula.arguments.rend());
  while (!unread.empty()) {
    Node* node = unread.back();
    unread.pop_back();
    const Formula part = flatten(node);
    if (kind == Goal::Kind::All ? is_conjunction(part) : part.is(ConstantId::Or, 2)) {
      unread.insert(unread.end(), part.arguments.rbegin(), part.arguments.rend());
    } else {
      parts.push_back(goal(node, position));
    }
  }
  return compound({kind}, parts);
}

// `sigma` leaves no goal: the variable is made where it first occurs, in its binder's universe.
const Goal* Elaborator::quantified(const Formula& formula, Position position) {
  const bool is_pi = formula.head->is(ConstantId::Pi);
  const auto [variable, body] = formulas_.open_quantifier(formula);
  if (is_pi) ++position.pi_depth;
  bind(variable, position.pi_depth, is_pi);
  binding(variable).is_bound_by_goal = true;
  const Goal* inner = goal(body, position);
  return is_pi ? compound({.kind = Goal::Kind::Pi, .variable = variable}, std::array{inner})
               : inner;
}

const Goal* Elaborator::assumption(Node* assumed, Node* then, Position position) {
  const std::uint32_t outer = enter_region(false);
  const std::vector<Head> heads = split(assumed);
  Goal result{Goal::Kind::AssumeTerm};
  if (std::none_of(heads.begin(), heads.end(),
                   [&](const Head& head) { return is_known_at_run_time(head); })) {
    result = {.kind = Goal::Kind::Assume, .clauses = clauses(heads)};
  } else {
    ++regions_[region_].term_depth;
    result.term = term(assumed);
    result.place = assumed->place;
  }
  region_ = outer;
  return compound(result, std::array{goal(then, position)});
}

// Terms.

const Expr* Elaborator::term(Node* node, std::uint32_t depth) {
  if (platform::stack_is_low()) return on_new_stack(node->place, [&] { return term(node, depth); });
  std::uint32_t binders = 0;
  for (; node->kind == Node::Kind::Lambda; node = node->parts[0])
    binding(node->variable).level = depth + ++binders;
  const Formula formula = flatten(node);
  tell(*formula.head, Use::Passed);
  const Expr* body = formula.is(ConstantId::Cons, 2) ? list(node, depth + binders)
                     : formula.head->is(ConstantId::Wildcard)
                         ? make_.wildcard()
                         : make_.wrapped(application(formula, depth + binders));
  return binders == 0 ? body : make_.lambda(binders, body);
}

const Expr* Elaborator::list(Node* node, std::uint32_t depth) {
  boost::container::small_vector<const Expr*, 8> elements;
  const Expr* cons = leaf(*flatten(node).head, depth);
  for (Formula cell = flatten(node); cell.is(ConstantId::Cons, 2); cell = flatten(node)) {
    elements.push_back(term(cell.arguments[0], depth));
    node = cell.arguments[1];
  }
  const Expr* rest = term(node, depth);
  for (std::size_t i = elements.size(); i-- > 0;)
    rest = make_.wrapped(make_.apply(std::array{cons, elements[i], rest}));
  return rest;
}

const Expr* Elaborator::application(const Formula& formula, std::uint32_t depth) {
  Node& head = *formula.head;
  boost::container::small_vector<const Expr*, 8> parts{
      head.kind == Node::Kind::Lambda ? term(&head, depth) : leaf(head, depth)};
  if (head.kind == Node::Kind::Constant) {
    for (Type* instance : head.instances.first(head.constant->scheme.hidden)) {
      parts.push_back(type(instance));
      if (parts.back()->weight > kMaxTypeWeight) {
        throw Refusal(head.place,
                      fmt::format("its type here has more than {} nodes", kMaxTypeWeight));
      }
    }
  }
  for (std::size_t i = 0; i < formula.arguments.size(); ++i) {
    const bool is_assumed = formula.is(i == 0 ? ConstantId::Implies : ConstantId::If, 2);
    const std::uint32_t outer = is_assumed ? enter_region(true) : region_;
    parts.push_back(term(formula.arguments[i], depth));
    region_ = outer;
  }
  return make_.apply({parts.data(), parts.size()});
}

const Expr* Elaborator::leaf(const Node& node, std::uint32_t depth) {
  if (node.kind == Node::Kind::Constant) {
    Expr constant(Expr::Kind::Constant);
    constant.number = static_cast<std::uint32_t>(node.constant->id);
    constant.has_imported = program_[node.constant->id].library != LibraryId::Main;
    return arena_.make(constant);
  }
  if (node.kind == Node::Kind::Variable) {
    const std::uint32_t level = binding(node.variable).level;
    return level == 0 ? make_.leaf(Expr::Kind::Variable, static_cast<std::uint32_t>(node.variable))
                      : make_.leaf(Expr::Kind::Bound, depth - level + 1);
  }
  Expr literal(Expr::Kind::Integer);
  if (node.kind == Node::Kind::Integer) {
    literal.integer = node.integer;
  } else if (node.kind == Node::Kind::Real) {
    literal.kind = Expr::Kind::Real;
    literal.real = node.real;
  } else {
    literal.kind = Expr::Kind::String;
    literal.string = arena_.make(arena_.copy(node.string));
  }
  return arena_.make(literal);
}

// Types.

const Expr* Elaborator::type(Type* type) {
  const Expr* expr = make_.type(type, [this] {
    const VariableId variable = draft_.add_variable({});
    binding(variable).region = region_;
    return variable;
  });
  if (regions_.size() > 1) note_type_variables(expr);
  return expr;
}

// A type variable belongs to the innermost region that holds all its uses. So one that occurs only
// in an assumed clause is new each time that the clause is used.
void Elaborator::note_type_variables(const Expr* type) {
  if (!type->has_variable) return;
  if (platform::stack_is_low()) return platform::on_new_stack([&] { note_type_variables(type); });
  if (type->kind == Expr::Kind::Variable) {
    std::uint32_t& owner = binding(type->variable()).region;
    for (std::uint32_t other = region_; owner != other && owner != 0;) {
      std::uint32_t& deeper = regions_[owner].depth > regions_[other].depth ? owner : other;
      deeper = regions_[deeper].parent;
    }
  } else if (std::exchange(noted_in_[type], region_ + 1) != region_ + 1) {
    for (const Expr* part : type->parts) note_type_variables(part);
  }
}

std::span<const Variable> Elaborator::variables() {
  std::vector<Variable> result;
  for (std::uint32_t i = 0; i < draft_.variables.size(); ++i) {
    const Binding& bound = binding(VariableId{i});
    const Place& place = draft_.variables[i].place;
    const Region& region = regions_[bound.region];
    result.push_back({place.source == nullptr ? "" : place.text(), bound.type,
                      region.depth - region.term_depth, bound.pi_depth, bound.is_bound_by_goal,
                      region.term_depth});
  }
  return arena_.array<Variable>(result);
}

}  // namespace lamprey::front
