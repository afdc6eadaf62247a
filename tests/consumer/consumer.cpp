// Embeds two engines in two threads, with a built-in and a strategy of its own, and puts that
// strategy beside the five in a report.
#include <future>
#include <iostream>
#include <lamprey/engine.hpp>
#include <lamprey/environment_machine.hpp>
#include <lamprey/reports.hpp>

namespace {

// As `combined`, but the arguments of a head normal form are normalised at once.
class Impatient {
 public:
  static constexpr bool kSuspendsOnHeap = true;
  static constexpr bool kNormalisesArguments = true;

  explicit Impatient(lamprey::Workspace& workspace) : workspace_(workspace) {}

  lamprey::Workspace& store() { return workspace_; }
  static lamprey::Term argument(const lamprey::Mode auto& /*mode*/, lamprey::Term /*term*/,
                                const lamprey::Substitution& /*s*/) {
    return lamprey::Term::nothing();
  }
  void finish() {}

 private:
  lamprey::Workspace& workspace_;
};

std::string report(const std::string& strategy) {
  lamprey::Engine engine;
  engine.strategies().add("impatient", lamprey::make_environment_machine<Impatient>);
  engine.options().strategy = strategy;
  engine.options().collector_stress = true;
  engine.define("square", "int -> int -> o", [](lamprey::Call& call) {
    return call.unify(1, call.integer(call[0].integer() * call[0].integer()));
  });
  engine.load_string(R"(
    type twice (A -> A) -> A -> A -> o.
    twice F X ((y\ F (F y)) X).
    type p int -> o.
    p S :- (N = 4 ; N = 5), twice (x\ x + 1) N E, M is E, square M S.)");

  std::string text = strategy + ": ";
  lamprey::Query query = engine.query("p S");
  for (const char* joint = ""; query.next(); joint = " and ")
    text += joint + std::to_string(query.value("S").integer());
  return text + (query.statistics().reducer.suspensions > 0 ? ", with suspensions\n" : "\n");
}

// As `lamprey compare --term ... --profile` writes it.
std::string comparison() {
  lamprey::Engine engine;
  engine.strategies().add("impatient", lamprey::make_environment_machine<Impatient>);
  engine.options().profile = true;
  return write_up(lamprey::study::compare_term(engine, R"(let two = \f x. f (f x) in two two)"),
                  lamprey::study::Format::Text);
}

}  // namespace

int main() {
  auto first = std::async(std::launch::async, report, "combined");
  auto second = std::async(std::launch::async, report, "impatient");
  std::cout << first.get() << second.get() << comparison();
}
