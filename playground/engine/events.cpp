#include "playground/engine/events.hpp"

#include "study/experiments/solving.hpp"

extern "C" {
void page_tell(const char* json, std::size_t length);
void page_write(bool is_error, const char* bytes, std::size_t length);
}

namespace lamprey::playground {
namespace {

void tell_message(std::string_view severity, const Diagnostic& found) {
  tell({{"type", "message"},
        {"severity", severity},
        {"place", found.place},
        {"length", found.length},
        {"text", found.message},
        {"detail", found.detail}});
}

}  // namespace

void tell(const Json& event) {
  const std::string text = event.dump(-1, ' ', false, Json::error_handler_t::replace);
  page_tell(text.data(), text.size());
}

void tell_diagnostics(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& found : diagnostics)
    tell_message(found.is_error ? "error" : "warning", found);
}

void tell_notes(const std::vector<Diagnostic>& notes) {
  for (const Diagnostic& note : notes) tell_message("note", note);
}

void tell_failure(const study::Failure& failure) {
  tell_message("error", {true, failure.place, failure.message, failure.detail});
  if (failure.kind == study::Failure::Kind::Limit) tell({{"type", "limit"}});
}

void tell_exception() {
  try {
    throw;
  } catch (const SourceError& error) {
    tell_diagnostics(error.diagnostics());
  } catch (...) {
    tell_failure(study::describe_exception());
  }
}

void tell_progress(const study::Progress& progress) {
  tell({{"type", "progress"},
        {"number", progress.number},
        {"runs", progress.runs},
        {"subject", progress.subject},
        {"strategy", progress.setting.strategy}});
}

std::streamsize PageOutput::xsputn(const char* bytes, std::streamsize count) {
  page_write(is_error_, bytes, static_cast<std::size_t>(count));
  return count;
}

int PageOutput::overflow(int byte) {
  const auto as_char = static_cast<char>(byte);
  if (byte != EOF) xsputn(&as_char, 1);
  return 0;
}

}  // namespace lamprey::playground
