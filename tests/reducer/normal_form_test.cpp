// Every strategy against textbook substitution, on the reducer alone.
#include "tests/support/harness.hpp"
#include "tests/support/lambda.hpp"
#include "unify/verifier.hpp"

namespace lamprey::testing {
namespace {

using naive::Node;
using naive::Tree;

// Constants are c0, c1, ...; the only variable is X.
class Bench {
 public:
  explicit Bench(const Options& options)
      : workspace_(heap_, options.annotations),
        reducer_(StrategyRegistry().find(options.strategy)(workspace_)),
        variable_(heap_.variable(Universe{0})) {}

  Heap& heap() { return heap_; }
  const Meter& meter() const { return workspace_.meter(); }
  void bind(const Tree& value) { heap_.assign(variable_.target(), build(value)); }

  Term build(const Tree& tree) {
    if (tree->kind == Node::Kind::Constant)
      return Term::constant(static_cast<Symbol>(tree->name[1] - '0'));
    if (tree->kind == Node::Kind::Variable) return variable_;
    if (tree->kind == Node::Kind::Index) return Term::bound(static_cast<Index>(tree->index));
    bool closed = true;
    naive::map_leaves(tree, [&](const Tree& leaf, int depth) {
      return closed = closed && leaf->index <= depth, leaf;
    });
    if (tree->kind == Node::Kind::Lambda) {
      std::uint32_t binders = 0;
      Tree body = tree;
      for (; body->kind == Node::Kind::Lambda; body = body->argument) ++binders;
      return heap_.abstract(Level{binders}, build(body), closed);
    }
    const naive::Spine spine = naive::spine_of(tree);
    std::vector<Term> arguments;
    for (const Tree& argument : spine.arguments) arguments.push_back(build(argument));
    return heap_.apply(build(spine.head), arguments, closed);
  }

  Tree normal_form(Term term) {
    const auto [binders, body] = strip_binders(reducer_->head_normalize(term));
    const Spine spine = spine_of(body);
    Tree result = is_variable(spine.head) ? naive::variable("X")
                  : spine.head.is(AtomKind::Index)
                      ? naive::bound(static_cast<int>(spine.head.index()))
                      : naive::constant("c" + std::to_string(raw(spine.head.symbol())));
    for (std::size_t i = 0; i < spine.size(); ++i)
      result = naive::apply(result, {normal_form(spine[i])});
    return naive::lambda(result, static_cast<int>(binders));
  }

 private:
  Heap heap_{std::size_t{1} << 28U};
  Workspace workspace_;
  std::unique_ptr<Reducer> reducer_;
  Term variable_;
};

Tree random_term(int size, int depth, bool with_variable) {
  if (size <= 1) {
    const int roll = choose(10);
    if (roll < 7 && depth > 0) return naive::bound(1 + choose(depth));
    return roll == 9 && with_variable ? naive::variable("X")
                                      : naive::constant("c" + std::to_string(choose(3)));
  }
  const int roll = choose(4);
  if (roll == 0) return naive::lambda(random_term(size - 1, depth + 1, with_variable));
  const int left = 1 + choose(size - 1);
  const Tree function = roll == 1 ? naive::lambda(random_term(left, depth + 1, with_variable))
                                  : random_term(left, depth, with_variable);
  return naive::apply(function, {random_term(size - left, depth, with_variable)});
}

std::string expected(const Tree& term, const naive::Bindings& bindings) {
  try {
    return naive::text(naive::normalize(term, bindings, 5000));
  } catch (const naive::OutOfFuel&) {
    discard();
  }
}

// A term is reduced with X unbound or bound to one value, and after a backtrack with another.
TEST(NormalForm, IsThatOfNaiveSubstitutionAlsoAfterBacktracking) {
  const Signature no_private_constants;
  check_property(3000, [&] {
    const Tree term = random_term(2 + choose(28), 0, true);
    const std::array<naive::Bindings, 3> rounds = {
        naive::Bindings{{"X", random_term(1 + choose(6), 0, false)}},
        {},
        {{"X", random_term(1 + choose(6), 0, false)}}};
    std::vector<std::string> wanted;
    wanted.reserve(rounds.size());
    for (const naive::Bindings& bindings : rounds) wanted.push_back(expected(term, bindings));
    for (const Options& options : all_settings()) {
      Bench bench(options);
      const Term built = bench.build(term);
      const Heap::Mark mark = bench.heap().mark();
      bench.heap().protect(mark.top);
      Verifier verifier(bench.heap(), no_private_constants, false);
      for (std::size_t i = 0; i < rounds.size(); ++i) {
        if (!rounds.at(i).empty()) bench.bind(rounds.at(i).at("X"));
        const std::string found = naive::text(bench.normal_form(built));
        require(found == wanted[i], options.strategy + " gives " + found + " for " +
                                        naive::text(term) + ", not " + wanted[i]);
        require(bench.meter().cells <= bench.heap().cells_allocated(),
                "the meter counts cells that were not made");
        verifier.begin({mark});
        verifier.check_present(built, Universe{0});
        bench.heap().undo(mark);
        // What was freed must not be reachable any more.
        std::fill_n(mark.top, 64, Term::nothing());
      }
    }
  });
}

// The thesis's hn_co gives a new entry the wrong level, and few terms show it.
TEST(NormalForm, AnEntryHasTheLevelOfItsFunction) {
  using naive::apply, naive::bound, naive::lambda;
  // a\ (b\ b b) (b\ a b ((c\ a (d\ b (e\ b) d)) (b a)))
  const Tree inner =
      lambda(apply(bound(3), {lambda(apply(bound(3), {lambda(bound(4)), bound(1)}))}));
  const Tree argument =
      lambda(apply(bound(2), {bound(1), apply(inner, {apply(bound(1), {bound(2)})})}));
  const Tree term = lambda(apply(lambda(apply(bound(1), {bound(1)})), {argument}));
  for (const Options& options : all_settings()) {
    Bench bench(options);
    EXPECT_EQ(naive::text(bench.normal_form(bench.build(term))),
              naive::text(naive::normalize(term)))
        << options.strategy;
  }
}

// The argument of the inner redex is overwritten with its value while a suspension holds it.
TEST(NormalForm, RenumberingFollowsARewriteInsideASuspension) {
  using naive::apply, naive::bound, naive::constant, naive::lambda;
  // (a\ a a) (a\ b\ (c\ c (d\ c)) ((c\ c0) c1 ((c\ c) a)))
  const Tree argument =
      apply(lambda(constant("c0")), {constant("c1"), apply(lambda(bound(1)), {bound(2)})});
  const Tree function = lambda(apply(lambda(apply(bound(1), {lambda(bound(2))})), {argument}), 2);
  const Tree term = apply(lambda(apply(bound(1), {bound(1)})), {function});
  for (const Options& options : all_settings()) {
    Bench bench(options);
    EXPECT_EQ(naive::text(bench.normal_form(bench.build(term))),
              naive::text(naive::normalize(term)))
        << options.strategy;
  }
}

// Long environments have shortcuts.
TEST(NormalForm, EveryIndexIsFoundInALongEnvironment) {
  constexpr int kBinders = 700;
  std::vector<Tree> indices;
  for (int i = 1; i <= kBinders + 2; ++i) indices.push_back(naive::bound(i));
  const Tree function = naive::lambda(naive::apply(naive::constant("c0"), indices), kBinders + 1);
  indices[kBinders] = naive::constant("c1");
  indices[kBinders + 1] = naive::bound(kBinders + 1);
  const std::string wanted =
      naive::text(naive::lambda(naive::apply(naive::constant("c0"), indices), kBinders + 1));
  for (const Options& options : all_settings()) {
    Bench bench(options);
    const Term term = bench.build(naive::lambda(naive::apply(function, {naive::constant("c1")})));
    EXPECT_EQ(naive::text(bench.normal_form(term)), wanted) << options.strategy;
  }
}

TEST(NormalForm, AReductionIsSharedUntilBacktracking) {
  const Tree term =
      naive::apply(naive::lambda(naive::apply(naive::constant("c0"), {naive::bound(1)})),
                   {naive::constant("c1")});
  for (const Options& options : all_settings()) {
    Bench bench(options);
    const Term built = bench.build(term);
    const Heap::Mark mark = bench.heap().mark();
    bench.heap().protect(mark.top);
    bench.normal_form(built);
    bench.normal_form(built);
    EXPECT_EQ(bench.meter().beta_steps, 1);
    bench.heap().undo(mark);
    bench.normal_form(built);
    EXPECT_EQ(bench.meter().beta_steps, 2);
  }
}

}  // namespace
}  // namespace lamprey::testing
