// The one limit on the memory of loading. A short text can ask for very much: macros and type
// abbreviations double, modules are copied, and code can be quadratic in its clause.
//
// A program has one Allowance, which its queries and its compiler share. Whatever can grow beyond
// any bound, such as an arena, a row of tokens or code, has an Account with it. Tables that only
// grow in step with one of those are not counted.
#pragma once

#include <memory>
#include <stdexcept>
#include <utility>

#include "parser/text/diagnostics.hpp"

namespace lamprey::front {

// Unlike a Refusal it ends all loading, since the next clause would only meet the limit again.
class AllowanceSpent : public std::runtime_error {
 public:
  explicit AllowanceSpent(const Diagnostic& diagnostic)
      : runtime_error(diagnostic.message), diagnostic_(std::make_shared<Diagnostic>(diagnostic)) {}

  const Diagnostic& diagnostic() const { return *diagnostic_; }

 private:
  // Shared, so that copying the exception cannot throw.
  std::shared_ptr<const Diagnostic> diagnostic_;
};

class Allowance {
 public:
  struct Limit {
    std::uint64_t bytes = UINT64_MAX;
    // Tells the user how to raise it.
    std::string_view hint;
  };

  // Returns the limit before.
  Limit set_limit(Limit limit) { return std::exchange(limit_, limit); }

 private:
  friend class Account;
  friend class WorkSite;

  [[noreturn]] void refuse() const;

  Limit limit_;
  std::uint64_t used_ = 0;
  Place site_{};
};

// Shared, because a query's text may outlive its program.
using SharedAllowance = std::shared_ptr<Allowance>;

// The bytes that one owner holds. They return to the allowance when the account ends.
class Account {
 public:
  explicit Account(SharedAllowance allowance) : allowance_(std::move(allowance)) {}
  ~Account() { clear(); }
  Account(const Account&) = delete;
  Account& operator=(const Account&) = delete;

  // Both throw AllowanceSpent. The first blames the innermost WorkSite.
  void add(std::uint64_t bytes) {
    Allowance& allowance = *allowance_;
    if (allowance.used_ + bytes > allowance.limit_.bytes) allowance.refuse();
    allowance.used_ += bytes;
    bytes_ += bytes;
  }
  void add(std::uint64_t bytes, const Place& blamed);
  void clear() { allowance_->used_ -= std::exchange(bytes_, 0); }

  const SharedAllowance& allowance() const { return allowance_; }

 private:
  SharedAllowance allowance_;
  std::uint64_t bytes_ = 0;
};

// While it lives, the message about the limit points to this clause or declaration.
class WorkSite {
 public:
  WorkSite(const SharedAllowance& allowance, const Place& place)
      : allowance_(*allowance), outer_(std::exchange(allowance_.site_, place)) {}
  ~WorkSite() { allowance_.site_ = outer_; }
  WorkSite(const WorkSite&) = delete;
  WorkSite& operator=(const WorkSite&) = delete;

 private:
  Allowance& allowance_;
  Place outer_;
};

// An estimate for a hash table, which has a node, a hash and a bucket beside each entry.
std::size_t bytes_in_table(const auto& table) {
  return table.size() * (sizeof(*table.begin()) + 4 * sizeof(void*));
}

inline void Account::add(std::uint64_t bytes, const Place& blamed) {
  const WorkSite site(allowance_, blamed);
  add(bytes);
}

}  // namespace lamprey::front
