#include "platform/terminal.hpp"

#include <langinfo.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <clocale>

#include "platform/descriptors.hpp"

namespace lamprey::platform {

bool is_terminal(int descriptor) { return isatty(descriptor) == 1; }

std::size_t terminal_width(int descriptor) {
  winsize size{};
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

struct RawMode::Settings : termios {};

RawMode::RawMode() : saved_(std::make_unique<Settings>()) {
  tcgetattr(STDIN_FILENO, saved_.get());
  Settings keys = *saved_;
  keys.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
  keys.c_cc[VMIN] = 1;
  keys.c_cc[VTIME] = 0;
  tcsetattr(STDIN_FILENO, TCSANOW, &keys);
}

RawMode::~RawMode() { tcsetattr(STDIN_FILENO, TCSANOW, saved_.get()); }

char next_key() {
  char key = 0;
  return can_read(STDIN_FILENO, {}) && read(STDIN_FILENO, &key, 1) == 1 ? key : '\0';
}

void discard_waiting_keys() { tcflush(STDIN_FILENO, TCIFLUSH); }

void use_terminal_encoding() {
  // NOLINTBEGIN(concurrency-mt-unsafe)
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  if (std::string_view(nl_langinfo(CODESET)) == "ANSI_X3.4-1968")
    static_cast<void>(std::setlocale(LC_CTYPE, "C.UTF-8"));
  // NOLINTEND(concurrency-mt-unsafe)
}

}  // namespace lamprey::platform
