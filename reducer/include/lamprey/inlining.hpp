#pragma once

// The first inlines all that a hot loop calls, the second one function wherever it is called. Under
// a sanitizer that only takes minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(LAMPREY_SANITIZED)
#define LAMPREY_FLATTEN
#define LAMPREY_INLINE inline
#else
#define LAMPREY_FLATTEN [[gnu::flatten]]
#define LAMPREY_INLINE [[gnu::always_inline]] inline
#endif
