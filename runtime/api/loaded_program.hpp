// A checked program, and its code once some query has needed that.
#pragma once

#include "lamprey/engine.hpp"
#include "parser/frontend/frontend.hpp"
#include "runtime/compiler/compiler.hpp"
#include "runtime/machine/selection/index.hpp"

namespace lamprey {

std::vector<Diagnostic> publish(const front::Diagnostics& diagnostics);

front::Allowance::Limit load_limit(const Options& options);
SourceError refusal_for(const front::AllowanceSpent& spent);

// Does work that reads or compiles text. At the limit on its memory, it throws SourceError.
decltype(auto) within_load_limit(const auto& work) {
  try {
    return work();
  } catch (const front::AllowanceSpent& spent) {
    throw refusal_for(spent);
  }
}

// The code for one set of options, and the memory that its queries take turns in.
struct CompiledProgram {
  CompiledProgram(const front::Program& program, const TypePassing& passing,
                  std::size_t memory_limit, bool observed)
      : heap(memory_limit),
        image(program, heap, signature),
        compiler(image, passing, observed),
        index(heap.budget()) {}

  // It must come between two queries.
  void drop_query() {
    compiler.drop_query();
    index.drop_from(image.first_of_query());
  }

  Heap heap;
  Signature signature;
  Image image;
  Compiler compiler;
  ClauseIndex index;
};

struct ReadPhrase {
  std::unique_ptr<front::OwnedPhrase> owned;
  std::vector<Diagnostic> warnings;
};

class LoadedProgram {
 public:
  // Throws SourceError or front::AllowanceSpent.
  LoadedProgram(const front::LoadRequest& request, std::vector<Engine::Builtin> builtins,
                front::Diagnostics& diagnostics);

  front::Frontend& frontend() { return frontend_; }
  const Engine::Builtin& builtin(std::size_t number) const { return builtins_[number]; }

  // Both throw SourceError. The second reads a bare term, and its file must outlive the result.
  ReadPhrase read(std::string_view text, front::PhraseKind kind);
  ReadPhrase read_from(const front::Source& file, std::uint32_t offset);
  // Compiles the program, again if the options or the query ask for other code than there is.
  // Throws front::AllowanceSpent.
  CompiledProgram& compiled(const Options& options, const front::Phrase* query);
  void set_limit(const Options& options) {
    frontend_.program().allowance->set_limit(load_limit(options));
  }

 private:
  CompiledProgram& compile_if_needed(const Options& options, const front::Phrase* query);

  front::Frontend frontend_;
  std::vector<Engine::Builtin> builtins_;
  // How many the program had when `passing_` was made.
  std::size_t constants_ = 0;
  std::size_t revision_ = 0;
  std::optional<TypePassing> passing_;
  std::optional<CompiledProgram> compiled_;
};

}  // namespace lamprey
