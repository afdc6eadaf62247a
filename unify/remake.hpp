// An exception may leave an object's work half done. Making the object anew mends that, whatever
// the object keeps, and frees its memory.
#pragma once

#include <memory>
#include <utility>

namespace lamprey {

// The constructor must not throw.
template <typename T, typename... Arguments>
void remake(T& object, Arguments&&... arguments) {
  std::destroy_at(&object);
  std::construct_at(&object, std::forward<Arguments>(arguments)...);
}

}  // namespace lamprey
