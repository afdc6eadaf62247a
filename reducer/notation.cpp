#include "lamprey/notation.hpp"

#include <fmt/format.h>

namespace lamprey {
namespace {

const char* name_of(Rule rule) {
  switch (rule) {
    case Rule::R1: return "r1";
    case Rule::R2: return "r2";
    case Rule::R3: return "r3";
    case Rule::R4: return "r4";
    case Rule::R10: return "r10";
    case Rule::R11: return "r11";
    case Rule::R12: return "r12";
    case Rule::Closed: break;
  }
  return "closed";
}

// Spells one side of one step. Shared environments can make it exponentially long, so it ends in
// "…" after kMostNodes nodes; that also bounds the recursion.
class Speller {
 public:
  explicit Speller(const StepWriter::LeafNamer& namer) : namer_(namer) {}

  std::string term(Term term) {
    if (--nodes_left_ < 0) return "…";
    term = deref(term);
    if (term.is(AtomKind::Index)) return fmt::format("#{}", raw(term.index()));
    if (is_suspension(term)) return closure(open_suspension(term));
    if (term.is_abstraction()) return abstraction(binders_of(term), this->term(body_of(term)));
    const Spine spine = spine_of(term);
    return spine.size() == 0 ? namer_(term) : application(spine, {});
  }

  std::string closure(const Closure& closure) {
    return suspension(term(closure.term), closure.substitution, Level{0}, "");
  }

  // (r6) has been applied if the substitution is not trivial.
  std::string application(const Spine& spine, const Substitution& s) {
    std::string text = "(" + closure({spine.head, s});
    for (std::size_t i = 0; i < spine.size() && nodes_left_ >= 0; ++i) {
      text += " " + closure({spine[i], s});
    }
    return text + ")";
  }

  // `argument`, if there is one, is shown as a binding in front of the function's environment.
  std::string function(const Function& function, bool inside, const std::string& argument = "") {
    const std::string body = term(function.body);
    const Substitution& s = function.substitution;
    if (inside)
      return abstraction(function.binders, suspension(body, s, function.binders, argument));
    return suspension(abstraction(function.binders, body), s, Level{0}, argument);
  }

 private:
  static constexpr int kMostNodes = 200;

  static std::string abstraction(Level binders, const std::string& body) {
    if (binders == Level{0}) return body;
    if (raw(binders) > kMostNodes) return fmt::format("(λ^{} {})", raw(binders), body);
    std::string text = "(";
    for (std::uint32_t i = 0; i < raw(binders); ++i) text += "λ ";
    return text + body + ")";
  }

  std::string suspension(const std::string& skeleton, const Substitution& s, Level dummies,
                         const std::string& argument) {
    if (s.trivial() && dummies == Level{0} && argument.empty()) return skeleton;
    std::string entries;
    std::size_t ol = 0;
    const auto add = [&](const auto& spell) {
      ++ol;
      if (--nodes_left_ >= 0) {
        entries += spell() + " :: ";
      } else if (!entries.ends_with("… :: ")) {
        entries += "… :: ";
      }
    };
    for (std::uint32_t i = raw(dummies); i-- > 0;) {
      add([&] { return fmt::format("@{}", raw(s.nl) + i); });
    }
    if (!argument.empty()) add([&] { return fmt::format("({}, {})", argument, raw(s.nl)); });
    for (Environment e = s.environment; !e.empty(); e = e.rest()) {
      add([&] {
        return e.is_dummy() ? fmt::format("@{}", raw(e.level()))
                            : fmt::format("({}, {})", term(e.term()), raw(e.level()));
      });
    }
    return fmt::format("⟦{}, {}, {}, {}nil⟧", skeleton, ol, raw(s.nl + dummies), entries);
  }

  const StepWriter::LeafNamer& namer_;
  int nodes_left_ = kMostNodes;
};

}  // namespace

void StepWriter::distributed(const Closure& application) {
  sink_({"r6", Speller(namer_).closure(application),
         Speller(namer_).application(spine_of(application.term), application.substitution)});
}

void StepWriter::entered(const Function& function) {
  sink_(
      {"r7", Speller(namer_).function(function, false), Speller(namer_).function(function, true)});
}

void StepWriter::read(Rule rule, const Closure& redex, const Closure& result) {
  sink_({name_of(rule), Speller(namer_).closure(redex), Speller(namer_).closure(result)});
}

void StepWriter::contracted(const Function& function, Term argument, bool inside) {
  const std::string operand = Speller(namer_).term(argument);
  const Function rest{function.binders - Level{1}, function.body, function.substitution};
  sink_({inside || !function.substitution.trivial() ? "β's" : "βs",
         fmt::format("({} {})", Speller(namer_).function(function, inside), operand),
         Speller(namer_).function(rest, inside, operand)});
}

}  // namespace lamprey
