#include "cli/repl/keys.hpp"

#include <fmt/format.h>

#include <string>

namespace lamprey::cli {
namespace {

constexpr const char* kNoAction = "ignore-key";

// xterm adds a number to a key's sequence: one more than the sum of Shift 1, Alt 2, Ctrl 4, Meta 8.
constexpr int kShift = 2;
constexpr int kLastModifier = 16;

// For ESC [ LETTER.
const char* action_of_letter(char letter, bool moves_by_words) {
  switch (letter) {
    case 'A': return "ed-prev-history";
    case 'B': return "ed-next-history";
    case 'C': return moves_by_words ? "em-next-word" : "ed-next-char";
    case 'D': return moves_by_words ? "ed-prev-word" : "ed-prev-char";
    case 'F': return "ed-move-to-end";
    case 'H': return "ed-move-to-beg";
    default: return kNoAction;
  }
}

// For ESC [ NUMBER ~. Terminals disagree on the numbers of Home and End.
const char* action_of_number(int number, bool moves_by_words) {
  if (number == 1 || number == 7) return "ed-move-to-beg";
  if (number == 4 || number == 8) return "ed-move-to-end";
  if (number == 3) return moves_by_words ? "em-delete-next-word" : "ed-delete-next-char";
  return kNoAction;
}

}  // namespace

void bind_special_keys(EditLine* editor) {
  // The narrow form of this call leaks its strings.
  el_wset(
      editor, EL_ADDFN, L"ignore-key", L"Do nothing",
      +[](EditLine* /*editor*/, int /*key*/) -> unsigned char { return CC_NORM; });
  const auto bind = [editor](const std::string& after_escape, const char* action) {
    el_set(editor, EL_BIND, ("\\e" + after_escape).c_str(), action, nullptr);
  };
  // The arrows, the keypad's 5, End, Home, F1 to F4, and Shift-Tab.
  for (const char letter : std::string_view("ABCDEFHPQRSZ")) {
    bind({'[', letter}, action_of_letter(letter, false));
    bind({'O', letter}, action_of_letter(letter, false));
    for (int modifier = kShift; modifier <= kLastModifier; ++modifier)
      bind(fmt::format("[1;{}{}", modifier, letter), action_of_letter(letter, modifier != kShift));
  }
  // From Home, through Insert, Delete and the page keys, to F12.
  constexpr int kLastNumber = 24;
  for (int number = 1; number <= kLastNumber; ++number) {
    bind(fmt::format("[{}~", number), action_of_number(number, false));
    for (int modifier = kShift; modifier <= kLastModifier; ++modifier)
      bind(fmt::format("[{};{}~", number, modifier), action_of_number(number, modifier != kShift));
  }
  // Ctrl or Alt with an arrow, in rxvt, PuTTY and older terminals.
  for (const char* left : {"Od", "[5D", "\\e[D"}) bind(left, "ed-prev-word");
  for (const char* right : {"Oc", "[5C", "\\e[C"}) bind(right, "em-next-word");
  // The marks around pasted text, if another program has left the terminal sending them.
  for (const char* mark : {"[200~", "[201~"}) bind(mark, kNoAction);
}

}  // namespace lamprey::cli
