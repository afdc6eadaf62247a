// Register allocation. A chunk is the code up to and including a call. A value that is used in a
// later chunk than its own gets a slot; within a chunk, a value goes straight to the register in
// which it is passed, if that is free by then.
#pragma once

#include "runtime/code/routine.hpp"

namespace lamprey {

struct ValueCode {
  std::span<const Instruction> code;
  std::uint32_t inputs;
  std::uint32_t values;
  bool keep_inputs;
};

// Fills in the routine's code, frame and slots. Returns the number of registers.
std::uint32_t allocate_registers(const ValueCode& source, Routine& routine);

}  // namespace lamprey
