#include "runtime/machine/state/state.hpp"

#include "unify/wildcards.hpp"

namespace lamprey {
namespace {

constexpr double kFrameShare = 0.14;
constexpr double kChoiceShare = 0.10;

}  // namespace

// At the bottom lie a frame that hands over an answer, and a choice point that says there is none.
State::State(const Image& image, Term* registers)
    : x(registers),
      heap(image.heap),
      continuation(image.support.answer),
      register_count(registers_for(image)),
      frames_(heap.budget(), kFrameShare),
      choices_(heap.budget(), kChoiceShare) {
  universe = Universe{image.has_private_terms ? 1U : 0U};
  frame = reinterpret_cast<Frame*>(frames_.begin());
  frames_.extend_to(frame + 1);
  *frame = {nullptr, nullptr, frame->slots()};
  barrier = choice = reinterpret_cast<Choice*>(choices_.begin());
  choices_.extend_to(choice + 1);
  *choice = {nullptr,
             choice,
             nullptr,
             image.support.no_answer,
             heap.mark(),
             frame,
             continuation,
             frame->end,
             context,
             universe,
             0};
  heap.protect(heap.top());
}

Universe State::enter_universe() {
  if (raw(universe) + 1 == raw(kUniverseOfMark))
    throw LimitError(Limit::Memory, "2^32 'pi' goals are nested");
  return universe = Universe{raw(universe) + 1};
}

bool State::pin_heap(std::size_t most_cells) {
  const auto* first = reinterpret_cast<const Term*>(choices_.begin());
  if (static_cast<std::size_t>(choices_end() - first) > most_cells) return false;
  for (Choice* older = choice; older != nullptr; older = older->previous)
    older->heap.top = heap.top();
  heap.protect(heap.top());
  return true;
}

void State::trim_stacks() {
  constexpr std::size_t kSlackCells = std::size_t{1} << 16U;
  frames_.shrink_to(frames_end() + kSlackCells);
  choices_.shrink_to(choices_end() + kSlackCells);
}

}  // namespace lamprey
