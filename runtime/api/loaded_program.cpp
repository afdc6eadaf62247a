#include "runtime/api/loaded_program.hpp"

#include "runtime/machine/machine.hpp"

namespace lamprey {
namespace {

ReadPhrase accepted(std::unique_ptr<front::OwnedPhrase> phrase,
                    const front::Diagnostics& diagnostics) {
  if (!phrase) throw SourceError(publish(diagnostics));
  return {std::move(phrase), publish(diagnostics)};
}

Diagnostic published(const front::Diagnostic& found) {
  return {found.severity == front::Severity::Error, found.place, found.message, found.detail,
          found.length};
}

}  // namespace

std::vector<Diagnostic> publish(const front::Diagnostics& diagnostics) {
  std::vector<Diagnostic> result;
  for (const front::Diagnostic& found : diagnostics.all()) result.push_back(published(found));
  return result;
}

// A small --max-memory is meant for the query, and must not keep its program from loading.
front::Allowance::Limit load_limit(const Options& options) {
  if (options.max_load_memory)
    return {*options.max_load_memory, "to raise it, set Options::max_load_memory higher"};
  return {std::max(options.max_memory, Options{}.max_memory),
          "to raise it, give --max-memory a size above that limit"};
}

SourceError refusal_for(const front::AllowanceSpent& spent) {
  return SourceError({published(spent.diagnostic())});
}

LoadedProgram::LoadedProgram(const front::LoadRequest& request,
                             std::vector<Engine::Builtin> builtins, front::Diagnostics& diagnostics)
    : frontend_(request, diagnostics), builtins_(std::move(builtins)) {
  if (diagnostics.has_errors()) throw SourceError(publish(diagnostics));
}

ReadPhrase LoadedProgram::read(std::string_view text, front::PhraseKind kind) {
  front::Diagnostics diagnostics;
  const char* name = kind == front::PhraseKind::Query ? "<query>" : "<term>";
  return accepted(within_load_limit([&] { return frontend_.read(name, text, kind, diagnostics); }),
                  diagnostics);
}

ReadPhrase LoadedProgram::read_from(const front::Source& file, std::uint32_t offset) {
  front::Diagnostics diagnostics;
  return accepted(within_load_limit([&] { return frontend_.read_from(file, offset, diagnostics); }),
                  diagnostics);
}

CompiledProgram& LoadedProgram::compiled(const Options& options, const front::Phrase* query) {
  try {
    return compile_if_needed(options, query);
  } catch (const front::AllowanceSpent&) {
    // The refused query may have asked for more types, which the next one must not inherit.
    compiled_.reset();
    passing_.reset();
    throw;
  }
}

CompiledProgram& LoadedProgram::compile_if_needed(const Options& options,
                                                  const front::Phrase* query) {
  // A query may have brought in a part of the standard library, or a constant.
  const std::size_t constants = frontend_.program().constants.size();
  const std::size_t revision = frontend_.program().revision;
  if (std::exchange(revision_, revision) != revision) compiled_.reset();
  if (!passing_ || constants != constants_) {
    compiled_.reset();
    passing_.emplace(frontend_.program());
    constants_ = constants;
  }
  const bool needs_more_types = query != nullptr && passing_->admit(*query);
  const bool observed = options.trace || options.profile;
  if (!compiled_ || needs_more_types || compiled_->compiler.is_observed() != observed ||
      compiled_->heap.budget().limit() != options.max_memory) {
    compiled_.emplace(frontend_.program(), *passing_, options.max_memory, observed);
    Machine::link(compiled_->image.program_code);
  }
  return *compiled_;
}

}  // namespace lamprey
