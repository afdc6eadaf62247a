#include "runtime/code/image.hpp"

#include <algorithm>

namespace lamprey {

const Routine* CodeSpace::find(const Instruction* pc) const {
  const auto start = [](const Routine* routine) { return routine->code.data(); };
  if (by_address_.size() != routines.size()) {
    by_address_.clear();
    for (const Routine& routine : routines) by_address_.push_back(&routine);
    std::ranges::sort(by_address_, {}, start);
  }
  const auto next = std::ranges::upper_bound(by_address_, pc, {}, start);
  if (next == by_address_.begin()) return nullptr;
  const Routine* routine = next[-1];
  return std::less<>()(pc, start(routine) + routine->code.size()) ? routine : nullptr;
}

const Routine& Image::routine_at(const Instruction* pc) const {
  const Routine* routine = program_code.find(pc);
  return routine != nullptr ? *routine : *query_code.find(pc);
}

}  // namespace lamprey
