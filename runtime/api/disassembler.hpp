#pragma once

#include <string>

#include "runtime/builtins/printer.hpp"

namespace lamprey {

// The code of the program's clauses, in the order of the source.
std::string disassemble(const Image& image, Printer& printer);

}  // namespace lamprey
