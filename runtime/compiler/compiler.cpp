#include "runtime/compiler/compiler.hpp"

#include <boost/range/adaptor/reversed.hpp>
#include <utility>

#include "runtime/compiler/assembler.hpp"
#include "runtime/compiler/clause_compiler.hpp"
#include "runtime/compiler/occurrences.hpp"
#include "runtime/compiler/support.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

using front::ConstantId;
using front::LibraryId;

namespace {

std::size_t bytes_in(const Routine& routine) {
  const auto bytes = [](const auto& row) { return row.capacity() * sizeof(row[0]); };
  return sizeof routine + bytes(routine.code) + bytes(routine.slots) + bytes(routine.goals) +
         bytes(routine.names);
}

}  // namespace

Compiler::Compiler(Image& image, const TypePassing& passing, bool observed)
    : image_(image),
      passing_(passing),
      observed_(observed),
      types_(image),
      space_(&image.program_code),
      program_account_(allowance()),
      query_account_(allowance()) {
  take_in_constants();
  image.libraries.resize(image.program.libraries);
  image.mark = make_mark(image.heap);
  compile_support(*this);
  compile_program();
  program_end_ = image.heap.mark();
  space_ = &image.query_code;
}

void Compiler::compile_program() {
  struct Task {
    const front::Sentence* sentence;
    const front::Clause* clause;
    Predicate* predicate;
  };
  std::vector<Task> tasks;
  std::unordered_map<const Predicate*, std::size_t> last_task;
  for (const front::Sentence& sentence : image_.program.sentences) {
    for (const front::Clause& clause : sentence.clauses) {
      Predicate* owner = &predicate(*clause.head);
      if (sentence.library != LibraryId::Main) owner = &library_predicate(sentence.library, *owner);
      last_task[owner] = tasks.size();
      tasks.push_back({&sentence, &clause, owner});
    }
  }
  TermBuilder statics(image_);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const Task& task = tasks[i];
    const front::WorkSite site(allowance(), task.clause->place);
    compile_clause(*this, statics, *task.sentence, *task.clause, *task.predicate,
                   last_task[task.predicate] != i);
  }
  image_.has_private_terms = statics.has_built_private();
}

// The clauses of an imported module form predicates of their own, with their own indexes. Importing
// assumes one clause for each, which enters it.
Predicate& Compiler::library_predicate(LibraryId library, Predicate& visible) {
  Predicate*& hidden = library_predicates_[{library, &visible}];
  if (hidden != nullptr) return *hidden;
  hidden = &add_predicate(passing_.describe(id_of(visible.key), visible.arity));
  Routine& entry = space().routines.emplace_back();
  entry.code.push_back(
      {.op = Op::enter_library, .c = hidden->inputs, .term = address_term(hidden)});
  image_.libraries[front::index_of(library)].push_back({&entry, &visible, {visible.key, {}}, {}});
  return *hidden;
}

void Compiler::drop_query() {
  for (const Predicate& predicate : boost::adaptors::reverse(image_.query_code.predicates)) {
    if (!predicate.key.is_nothing())
      image_.by_symbol[raw(predicate.key.symbol())] = predicate.other_arity;
  }
  image_.query_code = {};
  query_account_.clear();
  image_.heap.release(program_end_);
  image_.heap.trim(0);
  types_.forget();
  take_in_constants();
}

void Compiler::take_in_constants() {
  types_.update_signature();
  image_.by_symbol.resize(image_.program.constants.size());
}

CompiledQuery Compiler::compile(const front::Phrase& query) {
  const front::WorkSite site(allowance(), query.place);
  CompiledQuery result{compile_query(*this, query), {}};
  for (const front::VariableId variable : query.free) {
    const front::Expr& type = *query.variables[front::index_of(variable)].type;
    result.variable_types.push_back(types_.variable_type(type));
    result.has_run_time_type.push_back(is_open_function(&type));
  }
  return result;
}

Predicate& Compiler::add_predicate(Predicate predicate) {
  predicate.id = image_.next_predicate();
  return space().predicates.emplace_back(std::move(predicate));
}

Predicate& Compiler::predicate(ConstantId constant, std::size_t arity) {
  if (Predicate* known = image_.find_predicate(symbol_of(constant), arity)) return *known;
  Predicate& made = add_predicate(passing_.describe(constant, arity));
  made.other_arity = std::exchange(image_.by_symbol[front::index_of(constant)], &made);
  return made;
}

Predicate& Compiler::predicate(const front::Expr& atom) {
  const ConstantId constant = atom.head().constant();
  return predicate(constant, atom.arguments().size() - image_.program[constant].hidden);
}

const Instruction* Compiler::finish(Assembler& code, Routine& routine) {
  image_.registers = std::max(image_.registers, code.finish(routine));
  (space_ == &image_.query_code ? query_account_ : program_account_).add(bytes_in(routine));
  return routine.code.data();
}

}  // namespace lamprey
