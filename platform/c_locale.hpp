#pragma once

#include <clocale>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace lamprey::platform {

// While one lives, the C library reads bytes and not characters on this thread, and its decimal
// sign is the point.
class CLocale {
 public:
  CLocale() : own_(newlocale(LC_ALL_MASK, "C", nullptr)), before_(uselocale(own_)) {}
  ~CLocale() { freelocale(uselocale(before_)); }
  CLocale(const CLocale&) = delete;
  CLocale& operator=(const CLocale&) = delete;

 private:
  locale_t own_;
  locale_t before_;
};

}  // namespace lamprey::platform
