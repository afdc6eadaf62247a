// Makes one text of a program's files: it takes in those that are accumulated, expands macros, and
// gives each name its full spelling.
#pragma once

#include <functional>

#include "parser/dialects/elpi/grammar.hpp"
#include "parser/dialects/elpi/macros.hpp"

namespace lamprey::front::elpi {

// The files of the library, which are part of the code.
struct LibraryFile {
  std::string_view name;
  std::string_view text;
};
std::span<const LibraryFile> library_files();

class Reader {
 public:
  // Gives the files that a name after `accumulate` stands for, but none that it has given before
  // for the same namespace.
  using Opener = std::function<std::vector<const Source*>(const Item::Word& file,
                                                          const std::string& name_space)>;

  explicit Reader(SharedAllowance allowance) : arena_(std::move(allowance)) {}

  // `flags` are the names for which `:if` keeps a clause. The text points into the sources and into
  // this reader, whose version is then that of these files.
  Text read(std::span<const Source* const> sources, const Opener& open,
            std::span<const std::string> flags, Diagnostics& diagnostics);
  // A text that accumulates nothing. The version stays that of the files before.
  Text read_more(const Source& source, Diagnostics& diagnostics);
  // A term and perhaps a full stop, with the macros of what was read. Throws Refusal.
  TermSyntax* read_term(std::span<const Token> tokens, Arena& arena) const;
  const Version& version() const { return version_; }

 private:
  // One occurrence of a name. Those of a block are together, and at its end they are the last.
  struct Use {
    std::string_view* name;
    bool is_kind = false;
    bool defines = false;
  };
  struct Block {
    std::size_t first_use;
    std::string_view name_space{};
    Place place{};
    // Each holds from that use on.
    std::vector<std::pair<std::size_t, Item::Word>> shortened{};
    // If it is a block of rules, or lies in one: a place in Text::blocks.
    std::optional<std::size_t> header{};
  };

  void read_file(const Source& source);
  void take(const Item& item, std::vector<Block>& blocks);
  void open_block(const Item& item, std::vector<Block>& blocks);
  void add_rule(Rule rule, const Block& block);
  void close(const Block& block);

  // These three hold during read().
  const Opener* open_ = nullptr;
  std::span<const std::string> flags_;
  Diagnostics* diagnostics_ = nullptr;
  Arena arena_;
  std::deque<std::vector<Token>> tokens_;
  Version version_;
  Macros macros_;
  Text text_;
  std::vector<Use> uses_;
  // The names of the blocks that are open, also in the files that have accumulated this one.
  std::vector<std::string_view> open_blocks_;
};

// Calls `visit` with the head of each clause that the formula holds.
void for_each_head(TermSyntax* formula, const std::function<void(TermSyntax*)>& visit);

}  // namespace lamprey::front::elpi
