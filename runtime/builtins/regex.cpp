#include "runtime/builtins/regex.hpp"

#include <utility>

namespace lamprey {

bool Regex::holds_at(char sign, std::size_t place) const {
  const bool is_first = place == 0;
  const bool is_last = place == text_.size();
  const bool after_word = !is_first && is_word_byte(static_cast<unsigned char>(text_[place - 1]));
  const bool before_word = !is_last && is_word_byte(static_cast<unsigned char>(text_[place]));
  switch (sign) {
    case '^': return is_first || text_[place - 1] == '\n';
    case '$': return is_last || text_[place] == '\n';
    case '`': return is_first;
    case '\'': return is_last;
    case '=': return place == from_;
    case '<': return !after_word && before_word;
    case '>': return after_word && !before_word;
    default: return (after_word != before_word) == (sign == 'b');
  }
}

// Takes all the steps that need no byte, and leaves the threads in `next_`.
void Regex::advance(Thread thread, std::size_t place) {
  for (;;) {
    const RegexStep& step = steps_[thread.step];
    const auto at = [&](std::int32_t distance) {
      return static_cast<std::size_t>(static_cast<std::ptrdiff_t>(thread.step) + distance);
    };
    bool goes_on = std::exchange(last_reached_[thread.step], round_) != round_;
    if (goes_on && step.kind == RegexStep::Kind::Fork) {
      forks_.push_back({at(step.second), thread.slots});
      thread.step = at(step.first);
      continue;
    }
    if (goes_on && step.kind == RegexStep::Kind::Save) {
      thread.slots.at(static_cast<std::size_t>(step.first)) = place;
    } else if (goes_on && step.kind == RegexStep::Kind::Assert) {
      goes_on = holds_at(static_cast<char>(step.first), place);
    } else if (std::exchange(goes_on, false)) {
      next_.push_back(thread);
    }
    if (goes_on) {
      ++thread.step;
    } else if (forks_.empty()) {
      return;
    } else {
      thread = forks_.back();
      forks_.pop_back();
    }
  }
}

bool Regex::find(std::string_view text, std::size_t from, bool is_anchored) {
  text_ = text;
  from_ = from;
  next_.clear();
  bool is_found = false;
  ++round_;
  for (std::size_t place = from; place <= text.size(); ++place) {
    const bool may_begin = !is_found && (place == from || !is_anchored);
    if (may_begin) advance({0, {}}, place);
    if (next_.empty() && !may_begin) break;
    present_.swap(next_);
    next_.clear();
    ++round_;
    watchdog_.tick();
    for (Thread& thread : present_) {
      watchdog_.tick();
      const RegexStep& step = steps_[thread.step++];
      if (step.kind == RegexStep::Kind::Match) {
        // The threads after it are less preferred.
        match_ = thread.slots;
        is_found = true;
        break;
      }
      if (place < text.size() && step.bytes[static_cast<unsigned char>(text[place])])
        advance(thread, place + 1);
    }
  }
  return is_found;
}

void Regex::split(std::string_view text, const std::function<void(std::string_view)>& take_piece) {
  for (std::size_t from = matches_start_of(text) ? match_[1] : 0; from < text.size();) {
    // An empty match does not count where a piece begins.
    const bool is_found = find(text, from) && (match_[1] > from || find(text, from + 1));
    take_piece(text.substr(from, is_found ? match_[0] - from : text.size()));
    from = is_found ? match_[1] : text.size();
  }
}

std::pmr::string Regex::replace(std::string_view text, std::string_view replacement,
                                Budget& budget) {
  std::pmr::string result(&budget);
  std::size_t copied = 0;
  for (std::size_t from = 0; find(text, from); from = copied + (match_[0] == copied ? 1 : 0)) {
    result += text.substr(copied, match_[0] - copied);
    copied = match_[1];
    for (std::size_t i = 0; i < replacement.size(); ++i) {
      const char next =
          i + 1 < replacement.size() && replacement[i] == '\\' ? replacement[i + 1] : ' ';
      if (next < '0' || next > '9') {
        result += replacement[next == '\\' ? ++i : i];
        continue;
      }
      const std::size_t slot = 2 * static_cast<std::size_t>(replacement[++i] - '0');
      result += text.substr(match_.at(slot), match_.at(slot + 1) - match_.at(slot));
    }
  }
  result += text.substr(copied);
  return result;
}

Regex& RegexCache::find(std::string_view pattern, Watchdog& watchdog) {
  constexpr std::size_t kMostKept = 32;
  if (const auto found = compiled_.find(pattern); found != compiled_.end()) return found->second;
  if (compiled_.size() == kMostKept) compiled_.clear();
  return compiled_.try_emplace(std::string(pattern), pattern, watchdog).first->second;
}

}  // namespace lamprey
