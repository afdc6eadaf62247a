// A checked program, and its code once some query has needed that.
#pragma once

#include "lamprey/engine.hpp"
#include "parser/frontend.hpp"
#include "runtime/compiler/compiler.hpp"

namespace lamprey {

std::vector<Diagnostic> publish(const front::Diagnostics& diagnostics);

class LoadedProgram {
 public:
  // Throws SourceError.
  LoadedProgram(const front::LoadRequest& request, std::vector<Engine::Builtin> builtins,
                front::Diagnostics& diagnostics);

  front::Frontend& frontend() { return frontend_; }
  const Engine::Builtin& builtin(std::size_t number) const { return builtins_[number]; }

  // Throws SourceError.
  std::unique_ptr<front::OwnedPhrase> read(std::string_view text, front::PhraseKind kind,
                                           std::vector<Diagnostic>& warnings);
  // Compiles the program, again if the options or the query ask for other code than there is.
  Compiler& compiler(const Options& options, const front::Phrase* query);

 private:
  front::Frontend frontend_;
  std::vector<Engine::Builtin> builtins_;
  std::optional<TypePassing> passing_;
  std::optional<Image> image_;
  std::optional<Compiler> compiler_;
};

}  // namespace lamprey
