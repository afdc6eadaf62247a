#include "runtime/api/disassembler.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "parser/text/diagnostics.hpp"

namespace lamprey {
namespace {

class Disassembler {
 public:
  Disassembler(const Image& image, Printer& printer) : image_(image), printer_(printer) {
    for (const Predicate& predicate : image.program_code.predicates) {
      if (!predicate.key.is_nothing()) continue;
      const std::string name = fmt::format("$branch{}", labels_.size() + 1);
      for (const Predicate::Clause& clause : predicate.clauses)
        names_[clause.alternative.code] = name;
      labels_[&predicate] = name;
    }
    std::size_t count = 0;
    for (const AssumedClause& clause : image.program_code.assumed) {
      names_[clause.routine->code.data()] = labels_[&clause] = fmt::format("$assumed{}", ++count);
    }
  }

  std::string run() {
    std::string text;
    for (const Routine& routine : image_.program_code.routines) {
      // Elpi's library is all there, whether it is used or not.
      if (routine.place.source == nullptr ||
          routine.place.source->name().starts_with("<library>/elpi/"))
        continue;
      const auto label = names_.find(routine.code.data());
      text += fmt::format("{}{}:  % {}\n", text.empty() ? "" : "\n",
                          label != names_.end() ? label->second : name_of(*routine.predicate),
                          front::printable(routine.place.describe()));
      std::size_t run_end = 0;
      for (std::size_t i = 0; i < routine.code.size(); ++i) {
        const Op op = routine.code[i].op;
        text += fmt::format("  {} {}\n", i < run_end ? '+' : ' ', line(routine.code[i]));
        if (op != unfused(op)) run_end = i + run_of(op).length;
      }
    }
    return text;
  }

 private:
  std::string name_of(const Predicate& predicate) const {
    if (predicate.key.is_nothing()) return labels_.at(&predicate);
    return fmt::format("{}/{}", image_.constant(predicate.key.symbol()).name, predicate.arity);
  }

  std::string word(const Instruction& instruction) {
    const Term term = instruction.term;
    switch (shape_of(instruction.op).word) {
      case WordRole::Term: return printer_.print(term, {.variable = {}, .most_bytes = 100});
      case WordRole::Predicate: return name_of(instruction.as<Predicate>());
      case WordRole::Assumed: return labels_.at(&instruction.as<AssumedClause>());
      case WordRole::Header:
        if (term.is(NodeKind::Structure))
          return fmt::format("{}/{}", image_.constant(term.symbol()).name, term.arity());
        if (term.is(NodeKind::Tuple)) return "record";
        return fmt::format("{}/{}", term.is(NodeKind::Abstraction) ? "lambda" : "apply",
                           term.count());
      default: return "";
    }
  }

  std::string line(const Instruction& instruction) {
    const Shape& shape = shape_of(instruction.op);
    const std::array operands{instruction.a, instruction.b, instruction.c};
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < operands.size(); ++i) {
      const Role role = shape.roles.at(i);
      const std::uint32_t operand = operands.at(i);
      if (role == Role::In || role == Role::Out || role == Role::Slot) {
        parts.push_back(fmt::format("{}{}", role == Role::Slot ? 'Y' : 'X', operand));
      } else if (operand != 0 && shape.word != WordRole::Header &&
                 shape.word != WordRole::Predicate) {
        parts.push_back(std::to_string(operand));
      }
    }
    if (std::string text = word(instruction); !text.empty()) parts.push_back(std::move(text));
    return parts.empty() ? std::string(shape.name)
                         : fmt::format("{:<15} {}", shape.name, fmt::join(parts, ", "));
  }

  const Image& image_;
  Printer& printer_;
  std::unordered_map<const void*, std::string> labels_;
  std::unordered_map<const Instruction*, std::string> names_;
};

}  // namespace

std::string disassemble(const Image& image, Printer& printer) {
  return Disassembler(image, printer).run();
}

}  // namespace lamprey
