// Runs one lamprey command after another in a single process. Under a sanitizer, starting and
// ending a process takes ten times as long as a short command.
//
// Usage: lamprey_resident REQUESTS REPLIES. A request is a line of JSON: a list of a folder and
// the arguments to run there. Its reply is a line with the exit status.
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): the test then fails
  if (argc != 3) return 2;
  std::ifstream requests(argv[1]);
  std::ofstream replies(argv[2]);
  for (std::string line; std::getline(requests, line);) {
    const std::vector<std::string> words = nlohmann::json::parse(line);
    std::filesystem::current_path(words.at(0));
    const auto exit = lamprey::cli::run_command_line({words.begin() + 1, words.end()});
    replies << static_cast<int>(exit) << std::endl;
  }
}
