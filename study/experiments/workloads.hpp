// The six workloads, and what the thesis measured on its own six.
//
// Xiaochu Qi, Reduction Strategies in Lambda Term Normalization and their Effects on Heap Usage,
// master's thesis, University of Minnesota: the chapter "Comparisons of Different Head Reduction
// Strategies".
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace lamprey::study {

struct PublishedCounts {
  std::string_view strategy;
  std::uint64_t nodes;
  // 0 where the thesis gives none.
  std::uint64_t bytes = 0;
};

struct Workload {
  std::string_view name;
  std::string_view summary;
  // The argument of its `run` at scale 1.
  std::int64_t size;
  std::array<PublishedCounts, 3> published;
};

struct TermSize {
  std::int64_t nodes;
  std::vector<PublishedCounts> published;
};

// The one that is also run on inputs of several sizes.
constexpr std::string_view kSizedWorkload = "compiler";

std::span<const Workload> workloads();
std::vector<std::string> workload_names();
std::vector<TermSize> term_sizes();

// The text of programs/NAME.mod, which the build puts in the binary.
std::string_view workload_source(std::string_view name);

}  // namespace lamprey::study
