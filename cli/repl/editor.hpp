#pragma once

#include <string>

namespace lamprey::cli {

// Runs $VISUAL, $EDITOR or vi on the file, and waits. Throws UsageError if that fails.
void edit_file(const std::string& file);

}  // namespace lamprey::cli
