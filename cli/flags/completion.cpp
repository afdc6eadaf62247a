#include <fmt/format.h>

#include "cli/flags/flags.hpp"

namespace lamprey::cli {
namespace {

struct Offer {
  Flag::Files files = Flag::Files::None;
  std::vector<std::string> words{};
};

std::string_view files_word(Flag::Files files) {
  switch (files) {
    case Flag::Files::Modules: return "modules";
    case Flag::Files::Folders: return "folders";
    case Flag::Files::Any: return "files";
    case Flag::Files::None: break;
  }
  return "words";
}

// In a list, the choices follow what is typed up to the last comma.
Offer values_of(const Flag& flag, const std::string& typed) {
  Offer offer{flag.files};
  if (flag.choices == nullptr) return offer;
  const std::string before = flag.value.empty() ? "" : typed.substr(0, typed.rfind(',') + 1);
  for (const std::string& choice : flag.choices()) offer.words.push_back(before + choice);
  return offer;
}

Offer offer_for(std::string_view command, const std::string& before, const std::string& typed) {
  Offer positional;
  Offer names{.words = {"--help"}};
  for (const Flag& flag : flags()) {
    if (!flag.is_taken_by(command)) continue;
    if (flag.is_positional()) {
      positional = values_of(flag, typed);
      continue;
    }
    for (const std::string& name : split(flag.names, ",")) {
      const bool is_left_out = flag.use == Flag::Use::Optional && typed.starts_with('-');
      if (name == before && !flag.value_text().empty() && !is_left_out)
        return values_of(flag, typed);
      names.words.push_back(name);
      if (!typed.starts_with(name + "=")) continue;
      Offer joined = values_of(flag, typed.substr(name.size() + 1));
      for (std::string& word : joined.words) word.insert(0, name + "=");
      return joined;
    }
  }
  return typed.starts_with('-') ? names : positional;
}

}  // namespace

// Bash makes three words of --flag=value, unless its user has told it otherwise.
std::string completions(std::span<const std::string> words) {
  std::vector<std::string> parts(words.begin(), words.end());
  if (parts.empty() || parts.back() == "=") parts.emplace_back();
  std::erase(parts, "=");
  const bool is_first = parts.size() == 1;
  const std::string& typed = parts.back();
  const bool is_named = !is_first && find_subcommand(parts[0]) != nullptr;
  Offer offer =
      offer_for(is_named ? parts[0] : kImpliedCommand, is_first ? "" : parts.end()[-2], typed);
  if (is_first) {
    for (const Subcommand& command : subcommands()) offer.words.emplace_back(command.name);
    if (typed.starts_with('-')) offer.words.emplace_back("--version");
  }
  std::string text = fmt::format("{}\n", files_word(offer.files));
  for (const std::string& word : offer.words) {
    if (word.starts_with(typed)) text += word + "\n";
  }
  return text;
}

}  // namespace lamprey::cli
