// Register allocation. A value that is read in a later chunk than its own gets a slot of the frame.
// Within a chunk, a value goes straight to the register in which it will be passed, if that is
// free.
#pragma once

#include "runtime/compiler/assembler.hpp"

namespace lamprey {

// Fills in the routine's code, frame and slots. Returns the number of registers.
std::uint32_t allocate_registers(const ValueCode& source, Routine& routine);

}  // namespace lamprey
