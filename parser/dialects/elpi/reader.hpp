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
  // Gives the files that a name after `accumulate` stands for, but none that it has given before.
  using Opener = std::function<std::vector<const Source*>(std::string_view, const Place&)>;

  // `flags` are the names for which `:if` keeps a clause. The text points into the sources and into
  // this reader, whose version is then that of these files.
  Text read(std::span<const Source* const> sources, const Opener& open,
            std::span<const std::string> flags, Diagnostics& diagnostics);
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
  };

  void read_file(const Source& source);
  void take(const Item& item, std::vector<Block>& blocks);
  void add_rule(Rule rule);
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
  std::size_t open_blocks_ = 0;
};

// Calls `visit` with the head of each clause that the formula holds.
void for_each_head(TermSyntax* formula, const std::function<void(TermSyntax*)>& visit);

}  // namespace lamprey::front::elpi
