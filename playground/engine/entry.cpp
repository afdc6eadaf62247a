// The one function that the page calls. page/engine/protocol.ts has the form of its requests.
#include <cstdlib>
#include <fstream>

#include "playground/engine/workbench.hpp"
#include "study/experiments/workloads.hpp"

namespace lamprey::playground {
namespace {

Options options_from(const Json& json) {
  Options options;
  options.strategy = json.at("strategy");
  options.annotations = json.at("annotations");
  options.unification = json.at("unify") == "huet"      ? Unification::Huet
                        : json.at("unify") == "pattern" ? Unification::Pattern
                                                        : Unification::Late;
  options.max_memory = json.at("maxMemory");
  // Loading can take twice what it counts, and the whole page has 4 GB.
  options.max_load_memory = std::size_t{1} << 30U;
  if (json.contains("huetDepth")) options.huet_depth = json["huetDepth"].get<std::uint32_t>();
  if (json.contains("timeout")) options.timeout = json["timeout"].get<double>();
  options.conditions = Conditions::parse(json.value("conditions", "none"));
  options.defined = json.value("defined", std::vector<std::string>{});
  options.all_warnings = json.value("allWarnings", false);
  options.sandbox = json.value("sandbox", false);
  options.collector_stress = json.value("gcStress", false);
  options.notation = Notation::Lambda;
  return options;
}

// The folder is in Emscripten's memory, and becomes the current one, so that places have bare
// names.
void replace_files(const Json& files) {
  const std::filesystem::path folder = "/playground";
  std::filesystem::current_path(folder.root_path());
  std::filesystem::remove_all(folder);
  std::filesystem::create_directory(folder);
  std::filesystem::current_path(folder);
  for (const Json& file : files) {
    std::ofstream(file.at("name").get<std::string>(), std::ios::binary)
        << file.at("text").get_ref<const std::string&>();
  }
}

void tell_about() {
  Json workloads = Json::array();
  for (const study::Workload& workload : study::workloads())
    workloads.push_back({{"name", workload.name}, {"summary", workload.summary}});
  tell({{"type", "about"},
        {"version", version()},
        {"strategies", StrategyRegistry().names()},
        {"workloads", workloads}});
}

// False if a run ended in an error.
bool obey(const Json& request, std::optional<Workbench>& workbench) {
  const std::string command = request.at("command");
  const std::string goal = request.value("goal", "");
  const std::size_t most_answers = request.value("mostAnswers", SIZE_MAX);
  if (command == "run") return workbench.value().run(goal, most_answers);
  if (command == "more") return workbench.value().find_more(most_answers);
  if (command == "load") {
    workbench.reset();
    replace_files(request.at("files"));
    workbench.emplace(options_from(request.at("options")), request.at("input"), request.at("main"));
  } else if (command == "check") {
    workbench.value().check(goal);
  } else if (command == "compare") {
    workbench.value().compare(goal, most_answers);
  } else if (command == "vary") {
    workbench.value().vary(goal, most_answers, request.at("variable"), request.at("values"));
  } else if (command == "study") {
    workbench.reset();
    run_study(options_from(request.at("options")), request.at("workloads"));
  } else {
    tell_about();
  }
  return true;
}

}  // namespace

// Takes JSON from malloc, and frees it. False if the request was refused, or ended in an error.
extern "C" bool perform(char* request) {
  static std::optional<Workbench> workbench;
  const std::unique_ptr<char, void (*)(void*)> owned(request, std::free);
  try {
    return obey(Json::parse(std::string_view(request)), workbench);
  } catch (const std::exception&) {
    tell_exception();
    return false;
  }
}

}  // namespace lamprey::playground
