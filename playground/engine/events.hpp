// What the engine tells the page. page/engine/protocol.ts has the form of each event.
#pragma once

#include <nlohmann/json.hpp>
#include <ostream>

#include "lamprey/experiments.hpp"

namespace lamprey::playground {

using Json = nlohmann::ordered_json;

void tell(const Json& event);
void tell_diagnostics(const std::vector<Diagnostic>& diagnostics);
void tell_notes(const std::vector<Diagnostic>& notes);
void tell_failure(const study::Failure& failure);
// Of the exception that is being handled.
void tell_exception();
void tell_progress(const study::Progress& progress);

// A program's std_out or std_err.
class PageOutput final : private std::streambuf, public std::ostream {
 public:
  explicit PageOutput(bool is_error) : std::ostream(this), is_error_(is_error) {}

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override;
  int overflow(int byte) override;

  bool is_error_;
};

}  // namespace lamprey::playground
