#include "parser/dialects/elpi/shapes.hpp"

#include <utility>

#include "parser/dialects/elpi/reader.hpp"

namespace lamprey::front::elpi {
namespace {

bool is_named(Shape shape, std::string_view name, std::size_t parts) {
  return shape != nullptr && shape->token != nullptr && shape->name() == name &&
         shape->parts.size() == parts;
}

}  // namespace

void Shapes::learn(const Text& text) {
  for (const Declared& declared : text.declarations) {
    if (declared.sort == Declared::Sort::Abbreviation)
      abbreviations_[declared.name] = declared.type;
    if (declared.sort != Declared::Sort::Constant) continue;
    Facts& facts = constants_[declared.name];
    if (declared.type != nullptr) facts.types.push_back(declared.type);
    if (declared.modes) facts.arguments = declared.modes->size();
  }
  for (const Rule& rule : text.rules) {
    for_each_head(rule.term, [&](TermSyntax* atom) {
      Facts& facts = constants_[name_of(atom)];
      facts.has_top_clauses = true;
      facts.arities |= bit_for(arguments_of(atom).size());
      facts.arguments = arguments_of(atom).size();
    });
    const WorkSite site(names_.allowance(), rule.place);
    learn_assumptions(rule.term);
  }
}

void Shapes::learn_assumptions(TermSyntax* term) {
  for (Terms unread{term}; !unread.empty();) {
    TermSyntax* next = unread.back();
    unread.pop_back();
    unread.insert(unread.end(), next->parts.begin(), next->parts.end());
    if (!is(next, "=>", 2)) continue;
    for_each_head(next->parts[1], [&](TermSyntax* atom) {
      const std::size_t arity = arguments_of(atom).size();
      if (!has_clauses(name_of(atom), arity))
        constants_[names_.copy(name_of(atom))].arities |= bit_for(arity);
    });
  }
}

void Shapes::forget_clauses() {
  for (auto& [name, facts] : constants_) {
    facts.has_top_clauses = false;
    facts.arities = 0;
  }
}

const Shapes::Facts& Shapes::find(std::string_view name) const {
  static const Facts kNone;
  const auto found = constants_.find(name);
  return found != constants_.end() ? found->second : kNone;
}

// The parameters of an abbreviation stay variables. Abbreviations may form a cycle.
Shape Shapes::opened(Shape shape) const {
  constexpr int kMostSteps = 32;
  for (int i = 0; i < kMostSteps && shape != nullptr && shape->token != nullptr; ++i) {
    const auto found = abbreviations_.find(shape->name());
    if (found == abbreviations_.end()) break;
    shape = found->second;
  }
  return shape;
}

// Leaves the result in `shape`.
std::size_t Shapes::arrows(Shape& shape) const {
  constexpr std::size_t kMost = 1000;
  std::size_t count = 0;
  for (shape = opened(shape); shape != nullptr && shape->token == nullptr && count < kMost; ++count)
    shape = opened(shape->parts[1]);
  if (is_named(shape, "variadic", 2)) shape = opened(shape->parts[1]);
  return count;
}

bool Shapes::is_known(Shape shape) const {
  shape = opened(shape);
  return shape != nullptr && !shape->is_variable() && !is_named(shape, "any", 0);
}

std::optional<std::size_t> Shapes::arity(Shape predicate) const {
  const std::size_t count = arrows(predicate);
  return is_named(predicate, "prop", 0) ? std::optional(count) : std::nullopt;
}

std::vector<bool> Shapes::inputs(Shape predicate) const {
  std::vector<bool> found(arity(predicate).value_or(0));
  for (auto&& is_input : found) {
    is_input = opened(predicate)->takes_input;
    take_argument(predicate);
  }
  return found;
}

// Of several declarations, the newest of those that leave the fewest arguments missing.
Shape Shapes::of_constant(std::string_view name, std::size_t arguments) const {
  Shape best = nullptr;
  std::size_t fewest = SIZE_MAX;
  for (const Shape type : find(name).types) {
    Shape result = type;
    const std::size_t count = arrows(result);
    const std::size_t lacking = count >= arguments ? count - arguments : SIZE_MAX;
    if (lacking <= fewest) best = type;
    fewest = std::min(fewest, lacking);
  }
  return best;
}

Shape Shapes::take_argument(Shape& function) const {
  function = opened(function);
  if (is_named(function, "variadic", 2)) return function->parts[0];
  if (function == nullptr || function->token != nullptr) return function = nullptr;
  return std::exchange(function, function->parts[1])->parts[0];
}

Shape Shapes::of_element(Shape list) const {
  list = opened(list);
  return is_named(list, "list", 1) ? list->parts[0] : is_named(list, "prop", 0) ? list : nullptr;
}

std::optional<std::size_t> Shapes::missing(TermSyntax* term) const {
  const std::size_t given = arguments_of(term).size();
  const Facts& facts = find(name_of(term));
  Shape shape = of_constant(name_of(term), given);
  for (std::size_t i = 0; i < given; ++i) take_argument(shape);
  if (const std::optional<std::size_t> declared = arity(shape)) return declared;
  // A program may define a predicate that has the name of some function of the library.
  const bool is_defined = facts.arguments && *facts.arguments >= given && !is_known(shape);
  return is_defined ? std::optional(*facts.arguments - given) : std::nullopt;
}

}  // namespace lamprey::front::elpi
