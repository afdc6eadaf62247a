// In a browser, lamprey is the guest of a script that has no thread of its own. Elsewhere what is
// here compiles to nothing.
#pragma once

namespace lamprey::platform {

#ifdef __EMSCRIPTEN__

// A browser optimises a function while it runs, but only the next call gets the faster code. So a
// loop that runs for long must return now and then, and be called again.
constexpr bool kLoopsMustReturn = true;

// Lets the script pass on the output that it has gathered. It is to be called often.
extern "C" void give_host_a_turn();

#else

constexpr bool kLoopsMustReturn = false;
inline void give_host_a_turn() {}

#endif

}  // namespace lamprey::platform
