#pragma once

#include <cstdint>

namespace lamprey::front {

enum class Fixity : std::uint8_t {
  None,
  Infix,
  InfixLeft,
  InfixRight,
  Prefix,
  PrefixRight,
  Postfix,
  PostfixLeft
};

struct Operator {
  Fixity fixity = Fixity::None;
  int precedence = 0;

  bool is_infix() const {
    return fixity == Fixity::Infix || fixity == Fixity::InfixLeft || fixity == Fixity::InfixRight;
  }
  bool is_prefix() const { return fixity == Fixity::Prefix || fixity == Fixity::PrefixRight; }
  bool is_postfix() const { return fixity == Fixity::Postfix || fixity == Fixity::PostfixLeft; }
  bool leans_left() const { return fixity == Fixity::InfixLeft || fixity == Fixity::PostfixLeft; }
  bool leans_right() const { return fixity == Fixity::InfixRight || fixity == Fixity::PrefixRight; }
  friend bool operator==(Operator, Operator) = default;
};

}  // namespace lamprey::front
