// Compiles a checked program, and then one query at a time, into an image.
#pragma once

#include "runtime/compiler/encoder.hpp"
#include "runtime/compiler/type_passing.hpp"

namespace lamprey {

class Assembler;

struct CompiledQuery {
  // Takes the query's free variables as inputs.
  const Instruction* code;
  std::vector<TypeId> variable_types;
  // The code may give such a variable a run-time type. It gets room for that from the start, so
  // that it keeps its age and its name.
  std::vector<bool> has_run_time_type{};
};

// Compiling throws front::AllowanceSpent at the limit on the memory of loading.
class Compiler {
 public:
  // With `observed`, the code tells the machine which clause is running.
  Compiler(Image& image, const TypePassing& passing, bool observed);

  CompiledQuery compile(const front::Phrase& query);
  // Empties the heap but for the ground terms of the program. It must come between two queries.
  void drop_query();

  Image& image() const { return image_; }
  const front::SharedAllowance& allowance() const { return image_.program.allowance; }
  const TypePassing& passing() const { return passing_; }
  TypeEncoder& types() { return types_; }
  bool is_observed() const { return observed_; }
  // That of the newest routine. The program's are numbered from 0, and the query's after them.
  std::uint32_t last_routine_number() const {
    return static_cast<std::uint32_t>(image_.program_code.routines.size() +
                                      image_.query_code.routines.size() - 1);
  }
  // Where new code goes.
  CodeSpace& space() const { return *space_; }

  // Gives it its number.
  Predicate& add_predicate(Predicate predicate);
  // Makes the predicate if it does not exist.
  Predicate& predicate(front::ConstantId constant, std::size_t arity);
  Predicate& predicate(const front::Expr& atom);
  const Instruction* finish(Assembler& code, Routine& routine);

 private:
  // An untyped term adds constants to the program.
  void take_in_constants();
  void compile_program();
  Predicate& library_predicate(front::LibraryId library, Predicate& visible);

  Image& image_;
  const TypePassing& passing_;
  bool observed_;
  TypeEncoder types_;
  CodeSpace* space_;
  // They pay for the finished code of the program and of the query.
  front::Account program_account_;
  front::Account query_account_;
  std::map<std::pair<front::LibraryId, const Predicate*>, Predicate*> library_predicates_;
  Heap::Mark program_end_{};
};

}  // namespace lamprey
