// The texts of an answer, with a number in place of each unbound variable.
//
// When two unbound variables are unified, either may come to stand for the other, and which one
// does can depend on the strategy. Numbered in the order in which they first appear, the variables
// of both answers are the same.
#pragma once

#include <unordered_map>

#include "runtime/builtins/printer.hpp"

namespace lamprey {

struct PrintedTerm {
  std::string text;
  // Empty unless a shape is wanted.
  std::vector<Printer::Extent> variables;
};

class AnswerShape {
 public:
  // The printer writes no control character, so those can set the numbers and the terms apart.
  void add(const PrintedTerm& term) {
    std::size_t copied = 0;
    for (const auto& [offset, length] : term.variables) {
      if (offset + length > term.text.size()) break;
      const auto entry = numbers_.try_emplace(term.text.substr(offset, length), numbers_.size());
      text_.append(term.text, copied, offset - copied);
      text_ += '\t' + std::to_string(entry.first->second) + '\t';
      copied = offset + length;
    }
    text_.append(term.text, copied) += '\n';
  }
  std::string take() { return std::move(text_); }

 private:
  std::string text_;
  std::unordered_map<std::string, std::size_t> numbers_;
};

}  // namespace lamprey
