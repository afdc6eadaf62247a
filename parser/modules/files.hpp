// Finds, reads and keeps the files of a program.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <unordered_set>

#include "parser/syntax/tree.hpp"

namespace lamprey::front {

// What other files see of a signature, or of a module that has none.
struct Interface {
  struct Part {
    const Interface* interface;
    // It came through `use_sig`.
    bool is_used;
  };

  const Unit* unit = nullptr;
  // All that it takes in, however indirectly, and last itself.
  std::vector<Part> parts;
  std::unordered_set<std::string_view> kinds;
};

struct Module {
  const Unit* text;
  const Interface* interface;
};

// Signatures and modules may both show one cycle. With one wording it is reported once.
Refusal cycle_at(const Place& name);

// The same for all paths to one file.
std::filesystem::path identity_of(const std::filesystem::path& path);
// The extension is given in lower case, with its dot; the path may have it in capitals.
bool has_extension(const std::filesystem::path& path, std::string_view extension);
// Throws Refusal, also if the file is no text.
std::string read_named(const std::filesystem::path& path, const Place& named_at);

class Files {
 public:
  // `folders` are searched after the folder of the file that names a module.
  Files(std::vector<std::filesystem::path> folders, SharedAllowance allowance,
        Diagnostics& diagnostics)
      : folders_(std::move(folders)), account_(std::move(allowance)), diagnostics_(diagnostics) {}

  // From now on no file is read that lies outside the tree of this one's folder, and those of
  // `folders`.
  void confine_to(const std::filesystem::path& program);

  Module open_module(const std::filesystem::path& path, const Place& named_at);
  Module module_from_text(std::string name, std::string_view text);
  Module find_module(const Token& name) {
    return open_module(find(name.text(), name.place, {".mod"}), name.place);
  }
  const Interface& find_signature(const Token& name);

  // The file of that name with the first of the extensions that some folder has. Where an
  // extension is missing in lower case, it may be in capitals.
  std::filesystem::path find(std::string_view name, const Place& named_at,
                             std::initializer_list<std::string_view> extensions) const;
  // The one beside a module that ends in .sig, if there is one.
  std::optional<std::filesystem::path> signature_of(const std::filesystem::path& module,
                                                    const Place& named_at) const;

  // Places point into these.
  std::vector<std::unique_ptr<Unit>> take_units() { return std::move(units_); }

 private:
  bool is_allowed(const std::filesystem::path& path) const;
  const Unit& read(const std::filesystem::path& path, bool is_signature, const Place& named_at);
  const Interface& interface_of(const Unit& unit, const Place& named_at);

  std::vector<std::filesystem::path> folders_;
  // Without links. Empty if any file may be read.
  std::vector<std::filesystem::path> allowed_;
  // Pays for the interfaces. Each repeats those that it takes in, so together they can be
  // quadratic.
  Account account_;
  Diagnostics& diagnostics_;
  std::vector<std::unique_ptr<Unit>> units_;
  std::map<std::pair<std::filesystem::path, bool>, const Unit*> by_path_;
  std::map<const Unit*, Interface> interfaces_;
};

}  // namespace lamprey::front
