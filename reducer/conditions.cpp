#include "lamprey/conditions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace lamprey {
namespace {

struct NamedCondition {
  std::string_view name;
  bool Conditions::*is_set;
};

constexpr std::array<NamedCondition, 3> kConditions = {{
    {"normal-binding", &Conditions::normal_binding},
    {"read-atoms", &Conditions::read_atoms},
    {"huet-only", &Conditions::huet_only},
}};

}  // namespace

Conditions Conditions::parse(std::string_view list) {
  Conditions result;
  while (!list.empty()) {
    const std::string_view name = list.substr(0, list.find_first_of(", "));
    list.remove_prefix(std::min(name.size() + 1, list.size()));
    const auto found = std::ranges::find(kConditions, name, &NamedCondition::name);
    if (found != kConditions.end()) {
      result.*found->is_set = true;
    } else if (name == "thesis") {
      result = thesis();
    } else if (name != "none" && !name.empty()) {
      throw std::invalid_argument(
          fmt::format("unknown condition '{}'; there are {}, and thesis for all three", name,
                      fmt::join(thesis().names(), ", ")));
    }
  }
  return result;
}

std::vector<std::string> Conditions::names() const {
  std::vector<std::string> names;
  for (const auto& [name, is_set] : kConditions) {
    if (this->*is_set) names.emplace_back(name);
  }
  return names;
}

std::string Conditions::text() const {
  return *this == Conditions{} ? "none" : fmt::format("{}", fmt::join(names(), ","));
}

}  // namespace lamprey
