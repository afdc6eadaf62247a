#include <fmt/format.h>
#include <fmt/ranges.h>

#include "lamprey/reducer.hpp"

// Each name is a file in strategies/ that defines make_NAME.
#define LAMPREY_STRATEGIES(X) \
  X(implicit)                 \
  X(explicit)                 \
  X(combined)                 \
  X(eager)                    \
  X(adaptive)

namespace lamprey {

#define LAMPREY_DECLARE(name) std::unique_ptr<Reducer> make_##name(Workspace& workspace);
LAMPREY_STRATEGIES(LAMPREY_DECLARE)

StrategyRegistry::StrategyRegistry() {
#define LAMPREY_ADD(name) add(#name, make_##name);
  LAMPREY_STRATEGIES(LAMPREY_ADD)
}

void StrategyRegistry::add(std::string name, ReducerFactory factory) {
  for (const auto& [taken, unused] : strategies_) {
    if (taken == name) throw std::invalid_argument(fmt::format("strategy '{}' exists", name));
  }
  strategies_.emplace_back(std::move(name), std::move(factory));
}

std::vector<std::string> StrategyRegistry::names() const {
  std::vector<std::string> names;
  names.reserve(strategies_.size());
  for (const auto& [name, unused] : strategies_) names.push_back(name);
  return names;
}

const ReducerFactory& StrategyRegistry::find(std::string_view name) const {
  for (const auto& [known, factory] : strategies_) {
    if (known == name) return factory;
  }
  throw std::invalid_argument(
      fmt::format("unknown strategy '{}'; there are {}", name, fmt::join(names(), ", ")));
}

}  // namespace lamprey
