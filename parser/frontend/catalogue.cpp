#include "parser/frontend/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace lamprey::front {
namespace {

// The result of such a type may be `o`.
bool may_be_goal(const Expr* type) {
  if (type == nullptr) return false;
  while (type->kind == Expr::Kind::Apply && type->head().constant() == ConstantId::Arrow)
    type = type->parts[2];
  const Expr& result = type->head();
  return result.kind == Expr::Kind::Variable || result.constant() == ConstantId::O ||
         result.constant() == ConstantId::Any || result.constant() == ConstantId::Variadic;
}

bool has_predicate(const Program& program, std::string_view name) {
  return std::ranges::any_of(program.constants, [&](const Constant& constant) {
    return constant.name == name && !constant.is_internal && may_be_goal(constant.type);
  });
}

std::string printable_lines(std::string_view text) {
  std::string result;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    result += printable(text.substr(start, end - start)) + "\n";
    start = end + 1;
  }
  return result;
}

}  // namespace

std::optional<std::string> declared_type(const Frontend& frontend, std::string_view name) {
  const auto& constants = frontend.query_scope().constants;
  const auto found = constants.find(name);
  if (found == constants.end()) return std::nullopt;
  return TypePrinter(frontend.program())(found->second.scheme.type);
}

std::optional<std::string> listing(Frontend& frontend, std::string_view name) {
  const Program& program = frontend.program();
  const std::optional<ConstantId> own = frontend.find(name);
  const ConstantEntry* offered = own ? nullptr : frontend.library_constant(name);
  if (!has_predicate(program, name)) return std::nullopt;
  const auto is_meant = [&](const Clause& clause) {
    const ConstantId id = clause.head->head().constant();
    return id == own || (offered != nullptr && id == offered->id) ||
           (program[id].is_private && program[id].name == name);
  };
  std::string text;
  const Source* file = nullptr;
  // A module that is taken in twice has its sentences twice.
  std::set<std::pair<const Source*, std::uint32_t>> shown;
  for (const Sentence& sentence : program.sentences) {
    const Place& place = sentence.place;
    if (std::ranges::none_of(sentence.clauses, is_meant) ||
        !shown.emplace(place.source, place.offset).second)
      continue;
    if (std::exchange(file, place.source) != place.source)
      text += fmt::format("% {}\n", printable(place.describe()));
    text += printable_lines(place.text());
  }
  return text;
}

std::vector<const Clause*> own_clauses(const Program& program, std::string_view name) {
  std::vector<const Clause*> found;
  for (const Sentence& sentence : program.sentences) {
    for (const Clause& clause : sentence.clauses) {
      if (program[clause.head->head().constant()].name == name &&
          !clause.place.source->is_of_library())
        found.push_back(&clause);
    }
  }
  return found;
}

bool is_predicate_name(Frontend& frontend, std::string_view name) {
  const auto is_local = [&](const Variable& variable) {
    return variable.name == name && variable.is_bound_by_goal && may_be_goal(variable.type);
  };
  const auto binds_it = [&](const Sentence& sentence) {
    return std::ranges::any_of(sentence.variables, is_local);
  };
  return has_predicate(frontend.program(), name) || frontend.library_constant(name) != nullptr ||
         std::ranges::any_of(frontend.program().sentences, binds_it);
}

std::string similar_name(Frontend& frontend, std::string_view name) {
  const std::vector<std::string> visible = frontend.visible_names();
  std::vector<std::string_view> names(visible.begin(), visible.end());
  for (const Constant& constant : frontend.program().constants) {
    if (!constant.is_internal && constant.type != nullptr) names.push_back(constant.name);
  }
  std::erase(names, name);
  return suggestion(name, names);
}

}  // namespace lamprey::front
