#include "cli/settings.hpp"

#include <algorithm>
#include <array>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/predicate.hpp>

namespace lamprey::cli {
namespace {

template <typename T>
using Named = std::pair<std::string_view, T>;

constexpr auto kFormats = std::to_array<Named<Format>>({{"text", Format::Text},
                                                        {"json", Format::Json},
                                                        {"csv", Format::Csv},
                                                        {"markdown", Format::Markdown},
                                                        {"html", Format::Html},
                                                        {"svg", Format::Svg}});

constexpr auto kUnifications = std::to_array<Named<Unification>>(
    {{"huet", Unification::Huet}, {"pattern", Unification::Pattern}, {"late", Unification::Late}});

template <typename T, std::size_t size>
std::optional<T> find_named(const std::array<Named<T>, size>& table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &Named<T>::first);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<Format> format_named(std::string_view name) { return find_named(kFormats, name); }

std::string format_name_for(const std::filesystem::path& file) {
  const std::string extension = boost::to_lower_copy(file.extension().string());
  if (extension == ".md") return "markdown";
  return extension == ".htm" ? "html"
                             : extension.substr(std::min<std::size_t>(extension.size(), 1));
}

std::optional<Unification> unification_named(std::string_view name) {
  return find_named(kUnifications, name);
}

std::string_view name_of(Unification unification) {
  return std::ranges::find(kUnifications, unification, &Named<Unification>::second)->first;
}

std::vector<std::string> unification_names() {
  std::vector<std::string> names;
  names.reserve(kUnifications.size());
  for (const auto& [name, unification] : kUnifications) names.emplace_back(name);
  return names;
}

bool is_program_name(std::string_view file) {
  return boost::iends_with(file, ".mod") || boost::iends_with(file, ".elpi");
}

bool is_term_file_name(const std::string& file) { return format_name_for(file) == "lam"; }

std::vector<std::string> condition_words() {
  return split(Conditions::thesis().text() + ",thesis,none", ",");
}

}  // namespace lamprey::cli
