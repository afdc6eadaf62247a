// The user's editor, for :edit.
#pragma once

#include <string>

#include "lamprey/engine.hpp"

namespace lamprey::cli {

struct EditTarget {
  std::string file;
  // That of a predicate's first clause; 0 if a file was named.
  std::size_t line = 0;
};

// What the argument of :edit names: a file, or else a predicate. Throws UsageError or SourceError
// if it is neither, and does not look like the name of a new file.
EditTarget edit_target(Engine& engine, const std::string& name);

// Runs $VISUAL, $EDITOR or vi, and waits. Throws UsageError if that fails.
void run_editor(const EditTarget& target);

}  // namespace lamprey::cli
