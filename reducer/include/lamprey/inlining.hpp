#pragma once

// Inlines all that a hot loop calls. Under a sanitizer that only takes minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(LAMPREY_SANITIZED)
#define LAMPREY_FLATTEN
#else
#define LAMPREY_FLATTEN [[gnu::flatten]]
#endif
