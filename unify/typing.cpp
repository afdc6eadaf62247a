#include "unify/typing.hpp"

#include <utility>

namespace lamprey {
namespace {

// The recursive walks here stop after so many nodes; what lies beyond stays unknown.
constexpr int kFuel = 512;

}  // namespace

Term* give_run_time_type(Store& store, Term* variable, Term type) {
  if (store.signature.types[variable->type()].exact || !run_time_type(variable).is_nothing())
    return variable;
  variable = make_watched(store.heap, variable);
  store.heap.assign(variable + kRunTimeType, type);
  return variable;
}

Typing::Type Typing::add(const Node& node) {
  nodes_.push_back(node);
  return static_cast<Type>(nodes_.size() - 1);
}

Typing::Type Typing::arrow(Type from, Type to) {
  Node node;
  node.form = Form::Arrow;
  node.left = from;
  node.right = to;
  return add(node);
}

Typing::Type Typing::of_entry(TypeId entry, Type parameters) {
  entry = store_.signature.types.unfolded(entry);
  const TypeTable::Node& known = store_.signature.types[entry];
  if (known.form == Form::Parameter) return Type{raw(parameters) + known.left};
  const bool opened = known.form == Form::Unknown || known.form == Form::Constructor;
  return add({known.form, Type{known.left}, Type{known.right}, entry, opened, parameters, {}});
}

Typing::Type Typing::of_variable(const Term* variable, TypeId declared) {
  if (const auto found = variables_.find(variable); found != variables_.end()) return found->second;
  const Term term = run_time_type(variable);
  const Type type = term.is_nothing() ? of_entry(declared) : denoted_by(term);
  return variables_[variable] = type;
}

Typing::Type Typing::resolve(Type type) {
  while (at(type).link) type = *at(type).link;
  if (const Node node = at(type); !node.opened) {
    const Type left = of_entry(TypeId{raw(node.left)}, node.parameters);
    const Type right = of_entry(TypeId{raw(node.right)}, node.parameters);
    at(type).left = left;
    at(type).right = right;
    at(type).opened = true;
  }
  return type;
}

Typing::Type Typing::denoted_by(Term type) {
  int fuel = kFuel;
  return read_type(type, fuel);
}

Typing::Type Typing::read_type(Term type, int& fuel) {
  if (--fuel < 0) return fresh();
  const Spine spine = spine_of(store_.normalize(type).body);
  if (is_variable(spine.head)) {
    const Type unknown = of_variable(spine.head.target(), kUnknownType);
    if (std::exchange(at(unknown).variable, spine.head).is_nothing()) read_.push_back(unknown);
    return unknown;
  }
  if (spine.head == Term::constant(store_.signature.arrow) && spine.size() == 2) {
    const Type from = read_type(spine[0], fuel);
    return arrow(from, read_type(spine[1], fuel));
  }
  Type result = of_entry(store_.signature.types.constructor(spine.head.symbol()));
  for (std::size_t i = 0; i < spine.size(); ++i) {
    result = arrow(result, read_type(spine[i], fuel));
    at(result).form = Form::Applied;
  }
  return result;
}

Typing::Type Typing::of_head(const Spine& spine) {
  const Signature& signature = store_.signature;
  const Term head = spine.head;
  if (is_variable(head)) return of_variable(head.target(), header_of(head).type());
  if (is_integer(head)) return of_entry(signature.integer);
  if (head.is_box())
    return of_entry(is_box(head, BoxKind::Real) ? signature.real : signature.string);
  if (head.is(AtomKind::Local)) return of_entry(head.type());
  if (head.is(AtomKind::Index) && raw(head.index()) <= binders_.size()) {
    return binders_[binders_.size() - raw(head.index())];
  }
  if (!head.is(AtomKind::Constant)) return fresh();
  const Signature::Constant& constant = signature.constants[raw(head.symbol())];
  const auto parameters = static_cast<Type>(nodes_.size());
  nodes_.resize(nodes_.size() + constant.parameters);
  for (std::uint32_t i = 0; i < constant.hidden; ++i)
    unify(Type{raw(parameters) + i}, denoted_by(spine[i]));
  return of_entry(constant.type, parameters);
}

void Typing::assume(Term term, Type type) { check(term, type, kFuel); }

void Typing::check(Term term, Type type, int fuel) {
  if (fuel == 0) return;
  const auto [binders, body] = store_.normalize(term);
  for (std::uint32_t i = 0; i < raw(binders); ++i) binders_.push_back(force_domain(type));
  const Spine spine = spine_of(body);
  const std::size_t hidden = store_.signature.hidden_arguments(spine.head);
  Type result = of_head(spine);
  // Each argument has its share, so that a large one does not hide the others.
  const int share = (fuel - 1) / static_cast<int>(std::max<std::size_t>(spine.size() - hidden, 1));
  for (std::size_t i = hidden; i < spine.size(); ++i) check(spine[i], force_domain(result), share);
  unify(result, type);
  binders_.resize(binders_.size() - raw(binders));
}

bool Typing::take_domain(Type& function, Type& domain) {
  const Node& node = at(resolve(function));
  if (node.form != Form::Arrow) return false;
  domain = node.left;
  function = node.right;
  return true;
}

Typing::Type Typing::force_domain(Type& function) {
  Type domain{};
  if (take_domain(function, domain)) return domain;
  domain = fresh();
  const Type range = fresh();
  unify(function, arrow(domain, range));
  function = range;
  return domain;
}

bool Typing::occurs(Type variable, Type type) {
  std::vector<Type> unvisited{type};
  while (!unvisited.empty()) {
    store_.heap.watchdog().tick();
    const Type next = resolve(unvisited.back());
    unvisited.pop_back();
    if (next == variable) return true;
    const Node& node = at(next);
    if (node.form == Form::Unknown || node.form == Form::Constructor) continue;
    if (!store_.signature.types[node.entry].exact)
      unvisited.insert(unvisited.end(), {node.left, node.right});
  }
  return false;
}

bool Typing::unify(Type a, Type b) {
  const std::size_t start = checkpoint();
  std::vector<std::pair<Type, Type>> pairs{{a, b}};
  while (!pairs.empty()) {
    store_.heap.watchdog().tick();
    a = resolve(pairs.back().first);
    b = resolve(pairs.back().second);
    pairs.pop_back();
    if (at(b).form == Form::Unknown) std::swap(a, b);
    const Node left = at(a);
    const Node right = at(b);
    if (a == b || (left.entry == right.entry && store_.signature.types[left.entry].exact)) continue;
    if (left.form == Form::Unknown && !occurs(a, b)) {
      at(a).link = b;
      linked_.push_back(a);
    } else if (left.form != right.form ||
               (left.form == Form::Constructor && left.left != right.left)) {
      rewind(start);
      return false;
    } else if (left.form != Form::Constructor) {
      pairs.insert(pairs.end(), {{left.left, right.left}, {left.right, right.right}});
    }
  }
  return true;
}

void Typing::rewind(std::size_t checkpoint) {
  for (; linked_.size() > checkpoint; linked_.pop_back()) at(linked_.back()).link.reset();
}

TypeId Typing::intern(Type type) {
  int fuel = kFuel;
  return intern(type, fuel);
}

TypeId Typing::intern(Type type, int& fuel) {
  TypeTable& types = store_.signature.types;
  const Node node = at(resolve(type));
  if (types[node.entry].exact) return node.entry;
  if (node.form == Form::Unknown || --fuel < 0) return kUnknownType;
  const TypeId left = intern(node.left, fuel);
  const TypeId right = intern(node.right, fuel);
  return node.form == Form::Arrow ? types.arrow(left, right) : types.applied(left, right);
}

Term Typing::term_of(Type type, int& fuel) {
  Heap& heap = store_.heap;
  if (--fuel < 0) return heap.variable(Universe{0});
  type = resolve(type);
  const Node node = at(type);
  if (node.form == Form::Constructor) return Term::constant(Symbol{raw(node.left)});
  if (node.form == Form::Unknown) {
    if (node.variable.is_nothing()) at(type).variable = heap.variable(Universe{0});
    return at(type).variable;
  }
  const Term left = term_of(node.left, fuel);
  if (node.form == Form::Arrow)
    return heap.apply(Term::constant(store_.signature.arrow),
                      std::array{left, term_of(node.right, fuel)}, true);
  if (is_variable(left)) return left;
  const Spine applied = spine_of(left);
  std::vector<Term> arguments(applied.fields.begin(), applied.fields.end());
  arguments.push_back(term_of(node.right, fuel));
  return heap.apply(applied.head, arguments, true);
}

Term Typing::variable(Universe universe, Type type, TypeId interned) {
  const Term made = store_.heap.variable(universe, interned);
  if (read_.empty() || store_.signature.types[interned].exact) return made;
  int fuel = kFuel;
  return Term::pointer(give_run_time_type(store_, made.target(), term_of(type, fuel)));
}

void Typing::write_back() {
  for (const Type unknown : read_) {
    if (!at(unknown).link) continue;
    int fuel = kFuel;
    const Term learnt = term_of(unknown, fuel);
    store_.postpone({at(unknown).variable, learnt, Level{0}});
  }
}

}  // namespace lamprey
