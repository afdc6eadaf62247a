#include "study/experiments/ratios.hpp"

namespace lamprey::study {

std::optional<double> ratio(const Meter* meter, const Meter* baseline, Measure measure) {
  if (meter == nullptr || baseline == nullptr || measure(*baseline) == 0) return std::nullopt;
  return static_cast<double>(measure(*meter)) / static_cast<double>(measure(*baseline));
}

std::optional<double> ratio(const Comparison& comparison, std::string_view strategy,
                            std::string_view to, Measure measure) {
  return ratio(comparison.meter(strategy, false), comparison.meter(to, false), measure);
}

const PublishedCounts* find_published(std::span<const PublishedCounts> published,
                                      std::string_view strategy) {
  const auto found = std::ranges::find(published, strategy, &PublishedCounts::strategy);
  return found == published.end() ? nullptr : &*found;
}

std::optional<double> published_ratio(std::span<const PublishedCounts> published,
                                      std::string_view strategy) {
  const PublishedCounts* counts = find_published(published, strategy);
  if (counts == nullptr) return std::nullopt;
  return static_cast<double>(counts->nodes) /
         static_cast<double>(find_published(published, kBaseline)->nodes);
}

}  // namespace lamprey::study
