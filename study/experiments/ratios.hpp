// One strategy's count over another's.
#pragma once

#include "study/experiments/study.hpp"

namespace lamprey::study {

using Measure = std::uint64_t (*)(const Meter&);

inline std::uint64_t term_nodes_of(const Meter& meter) { return meter.term_nodes(); }
inline std::uint64_t nodes_of(const Meter& meter) { return meter.nodes(); }
inline std::uint64_t cells_of(const Meter& meter) { return meter.cells; }

// Empty if either is missing, or the second is 0.
std::optional<double> ratio(const Meter* meter, const Meter* baseline, Measure measure);
// Without annotations, as the thesis measured.
std::optional<double> ratio(const Comparison& comparison, std::string_view strategy,
                            std::string_view to = kBaseline, Measure measure = term_nodes_of);

// Null if the thesis has no figure for the strategy.
const PublishedCounts* find_published(std::span<const PublishedCounts> published,
                                      std::string_view strategy);
std::optional<double> published_ratio(std::span<const PublishedCounts> published,
                                      std::string_view strategy);

}  // namespace lamprey::study
