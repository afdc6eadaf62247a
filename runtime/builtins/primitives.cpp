#include "runtime/builtins/primitives.hpp"

#include <fmt/format.h>

#include "platform/numbers.hpp"
#include "runtime/builtins/term_order.hpp"
#include "runtime/builtins/term_parts.hpp"

namespace lamprey::primitive {
namespace {

// An abstraction that is a flexible term up to η counts as that term.
Term plain_value(const BuiltinCall& call) {
  const Term term = call.value(0);
  const Term variable =
      term.is_abstraction() ? flexible_by_eta(call.store(), strip_binders(term)) : term;
  return variable.is_nothing() ? term : variable;
}

std::size_t shelf_of(const BuiltinCall& call) {
  const auto shelf = static_cast<std::size_t>(call.integer(0));
  if (shelf >= call.shelves().count()) call.wrong(0, "a store that was made before");
  return shelf;
}

std::string displayed(const BuiltinCall& call, Term term) {
  return call.printer().print(term, {.variable = {}, .plainly = call.universe()});
}

// The list is one that the machine has just made.
std::string all_displayed(const BuiltinCall& call) {
  std::string text;
  for_each_element(call.store(), call.argument(0),
                   [&](Term term) { (text += displayed(call, term)) += ' '; });
  if (!text.empty()) text.pop_back();
  return text;
}

template <typename Work>
bool with_regex(const BuiltinCall& call, const Work& work) {
  try {
    return work(call.regexes().find(call.string(0), call.heap().watchdog()));
  } catch (const std::invalid_argument& flaw) {
    call.raise(fmt::format("cannot use the pattern {}: {}", call.mention(0), flaw.what()));
  }
}

}  // namespace

// Terms.

bool is_flexible(BuiltinCall& call) {
  return is_variable(spine_of(strip_binders(call.value(0)).body).head);
}
bool is_ground(BuiltinCall& call) {
  return call.occurs().is_plainly_ground(call.argument(0)) ||
         call.order().holds_no_variable(call.value(0));
}

bool order_of(BuiltinCall& call) {
  const Term left = call.value(0);
  const std::strong_ordering order = call.order().compare(left, call.value(1));
  return call.give(2, Term::small(std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0));
}

bool sort_of_head(BuiltinCall& call) {
  return call.give(1, Term::small(raw(sort_of(spine_of(plain_value(call)).head))));
}

bool take_apart(BuiltinCall& call) {
  const Term term = plain_value(call);
  if (term.is_abstraction()) return false;
  const TermParts parts = parts_of(call.store(), term);
  return call.give(1, parts.head) && call.give(2, parts.arguments);
}

bool pi_constants(BuiltinCall& call) {
  return call.give(0, list_of(call.heap(), constants_up_to(call.universe())));
}

// Copies that outlive backtracking.

bool begin_answers(BuiltinCall& call) {
  call.answers().begin();
  return true;
}
bool begin_sharing(BuiltinCall& call) {
  call.answers().begin_sharing();
  return true;
}
bool share_ground(BuiltinCall& call) {
  call.occurs().mark_ground_parts(call.argument(0));
  call.answers().share_ground_parts(call.argument(0));
  return true;
}
bool keep_answer(BuiltinCall& call) {
  call.answers().keep(call.plain(0));
  return true;
}
bool take_answers(BuiltinCall& call) { return call.give(0, call.answers().take()); }

bool new_shelf(BuiltinCall& call) {
  return call.give(0, static_cast<std::int64_t>(call.shelves().add()));
}
bool shelve(BuiltinCall& call) {
  // What is kept may be fetched outside all `pi` goals.
  const Term kept = call.heap().variable(Universe{0});
  if (!call.give(1, kept)) call.wrong(1, "a term without pi constants");
  call.shelves().put(shelf_of(call), kept);
  return true;
}
bool shelved(BuiltinCall& call) { return call.give(1, call.shelves().contents(shelf_of(call))); }

// Streams.

bool is_closed(BuiltinCall& call) {
  const Term stream = call.value(0);
  return stream.is(AtomKind::Stream) && !call.streams().input(stream) &&
         call.streams().output(stream) == nullptr;
}

// Text.

bool display(BuiltinCall& call) { return call.give(1, displayed(call, call.argument(0))); }
bool display_line(BuiltinCall& call) {
  std::ostream& sink = call.standard_output();
  write_bytes(sink, all_displayed(call) + '\n');
  return true;
}
bool display_error(BuiltinCall& call) {
  const std::string text = front::printable(all_displayed(call));
  throw RuntimeError(text.empty() ? "the program halted" : "the program halted: " + text);
}

bool regex_match(BuiltinCall& call) {
  return with_regex(call, [&](Regex& regex) { return regex.matches_start_of(call.string(1)); });
}

bool regex_split(BuiltinCall& call) {
  return with_regex(call, [&](Regex& regex) {
    std::pmr::vector<Term> pieces(&call.heap().budget());
    regex.split(call.string(1),
                [&](std::string_view piece) { pieces.push_back(call.heap().string(piece)); });
    return call.give(2, list_of(call.heap(), pieces));
  });
}

bool regex_replace(BuiltinCall& call) {
  return with_regex(call, [&](Regex& regex) {
    return call.give(3, regex.replace(call.string(2), call.string(1), call.heap().budget()));
  });
}

// Numbers.

bool next_integer(BuiltinCall& call) { return call.give(0, ++call.last_integer()); }

bool seed_random(BuiltinCall& call) {
  call.random().seed(static_cast<std::uint32_t>(call.integer(0)));
  return true;
}

bool random_below(BuiltinCall& call) {
  if (call.integer(0) <= 0) call.wrong(0, "a positive bound");
  return call.give(1, platform::random_below(call.integer(0), call.random()));
}

}  // namespace lamprey::primitive
