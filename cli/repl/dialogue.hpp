// One query at the top level: its answers on request, and perhaps a stop at each port.
#pragma once

#include "cli/outcomes.hpp"
#include "cli/repl/line_reader.hpp"

namespace lamprey::cli {

struct Manner {
  bool shows_statistics = false;
  bool steps = false;
};

// Writes the answers, and all that follows them.
study::Outcome converse(Engine& engine, LineReader& reader, const std::string& goal, Manner manner);

}  // namespace lamprey::cli
