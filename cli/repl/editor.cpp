#include "cli/repl/editor.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/loading.hpp"
#include "platform/processes.hpp"

namespace lamprey::cli {
namespace {

std::string editor_command() {
  for (const char* variable : {"VISUAL", "EDITOR"}) {
    std::string command = platform::environment_variable(variable).value_or("");
    if (!command.empty()) return command;
  }
  return "vi";
}

// Most editors take +LINE before the file, as vi does.
std::vector<std::string> editor_arguments(const std::string& command, const EditTarget& target) {
  const std::string file = target.file.starts_with('-') ? "./" + target.file : target.file;
  if (target.line == 0) return {file};
  const std::vector<std::string> words = split(command, " '\"");
  const auto runs = [&](std::string_view editor) {
    return !words.empty() && std::filesystem::path(words[0]).filename() == editor;
  };
  const std::string place = fmt::format("{}:{}", file, target.line);
  if (runs("code") || runs("codium")) return {"--goto", place};
  if (runs("subl") || runs("zed")) return {place};
  return {fmt::format("+{}", target.line), file};
}

}  // namespace

EditTarget edit_target(Engine& engine, const std::string& name) {
  std::error_code ignored;
  const std::filesystem::path file = program_path(name);
  const bool is_file = std::filesystem::is_regular_file(file, ignored);
  // A predicate often has the name of its file, and then both meanings can be served.
  for (const ClauseSite& site : engine.clause_sites(name)) {
    if (!is_file || std::filesystem::equivalent(file, site.file, ignored))
      return {site.file, site.line};
  }
  const bool is_constant = std::ranges::binary_search(engine.names(), name);
  if (is_file || (!is_constant && name.find_first_of("./") != std::string::npos))
    return {file.string()};
  // This refuses a name that is no predicate, and suggests a similar one.
  const bool is_of_library = !engine.listing(name).empty();
  throw UsageError(is_of_library
                       ? fmt::format("'{0}' is the library's; :listing {0} shows its clauses", name)
                       : fmt::format("'{}' has no clause to open", name));
}

// The command may hold flags, so the shell splits it; the name of the file is passed untouched.
void run_editor(const EditTarget& target) {
  flush_output();
  const std::string command = editor_command();
  std::vector<std::string> parameters = editor_arguments(command, target);
  parameters.insert(parameters.begin(), "sh");
  platform::Shell editor(fmt::format(R"(exec {} "$@")", command), std::nullopt, parameters);
  if (editor.wait() != 0) {
    throw UsageError(
        fmt::format("the editor failed on '{}'; VISUAL or EDITOR names it", target.file));
  }
}

}  // namespace lamprey::cli
