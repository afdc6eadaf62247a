#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "lamprey/conditions.hpp"

namespace lamprey {

enum class Unification : std::uint8_t {
  Huet,     // patterns first, and Huet's search for the rest
  Pattern,  // the rest waits
  Late,     // the rest waits, and what is left of it is searched before each answer
};

enum class Dialect : std::uint8_t { Teyjus, Elpi };

// How a normal form is written: as x\ t, or as λx. t.
enum class Notation : std::uint8_t { Prolog, Lambda };

// What to do at a port of the trace.
enum class StepCommand : std::uint8_t {
  Creep,  // go on to the next port
  Skip,   // go on to the next port of this goal
  Fail,   // make this goal fail
  Abort,  // end the query, as `stop` does
  Leap,   // show no more ports
};

struct Options {
  std::string strategy = "combined";
  // Whether the reducer may skip terms that are known to be closed.
  bool annotations = true;
  Unification unification = Unification::Huet;
  // The most imitations and projections on one branch of one search.
  std::optional<std::uint32_t> huet_depth;

  // In bytes, for all the machine's areas together.
  std::size_t max_memory = std::size_t{2} << 30U;
  // In seconds, for each query.
  std::optional<double> timeout;
  // While it is true, a query stops soon. It may be set by another thread or a signal handler.
  const std::atomic<bool>* interrupt = nullptr;
  // Built-ins that touch files, the environment or the shell raise an error, and modules come
  // only from below the program's folder and `include_folders`.
  bool sandbox = false;
  // At every call the heap is verified, and the collector runs.
  bool collector_stress = false;

  // Searched for modules, after the folder of the file that names one.
  std::vector<std::filesystem::path> include_folders;
  // Loading also warns of singleton variables, undefined predicates and cuts inside `;`.
  bool all_warnings = false;

  // The predicates whose ports are written to `errors`; an empty list means all.
  std::optional<std::vector<std::string>> trace;
  // Fills the parts of Statistics that say where the cells went, and what for.
  bool profile = false;

  // std_in, std_out and std_err. Null means the process's own.
  std::istream* input = nullptr;
  std::ostream* output = nullptr;
  std::ostream* errors = nullptr;

  // The habits of the thesis's machine that this one takes on.
  Conditions conditions{};
  // With `trace`: it is asked after each port is written.
  std::function<StepCommand()> on_port{};

  // Of the programs that are loaded. If it is not set, a name that ends in .elpi means Elpi's.
  std::optional<Dialect> dialect{};
  // The names for which Elpi's `:if` keeps a clause.
  std::vector<std::string> defined{};

  // Whether the machine may run ahead of Huet's search, to spare it steps. It changes no answer.
  bool looks_ahead = true;

  // For Engine::reduce.
  Notation notation = Notation::Prolog;

  // A program or a query that would get a warning is refused. It implies `all_warnings`.
  bool strict = false;
  // If set, it is given each line of the trace, and returns the text to write in its place.
  std::function<std::string(std::string_view line)> format_trace{};

  // In bytes, for the text, the trees and the code of a program and its query. If it is not set,
  // the limit is `max_memory`, but at least the default of that.
  std::optional<std::size_t> max_load_memory{};
};

}  // namespace lamprey
