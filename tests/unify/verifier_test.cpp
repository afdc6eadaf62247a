// Each promise is broken by hand, and the verifier must say so.
#include "unify/verifier.hpp"

#include <gmock/gmock.h>

#include "lamprey/workspace.hpp"
#include "unify/store.hpp"

namespace lamprey::testing {
namespace {

using ::testing::HasSubstr;

class Promises : public ::testing::Test {
 protected:
  // Empty if the verifier is silent.
  std::string complaint(Term term, Universe universe = Universe{9}, bool ground_is_normal = false) {
    Verifier verifier(heap_, signature_, ground_is_normal);
    verifier.begin(choices_);
    try {
      verifier.check_present(term, universe);
      verifier.check_bindings();
      return "";
    } catch (const BrokenPromise& broken) {
      return broken.what();
    }
  }

  Term f(Term argument, bool closed = false) {
    return heap_.apply(Term::constant(Symbol{1}), {&argument, 1}, closed);
  }
  Term under(std::uint32_t binders, Term body) {
    return heap_.abstract(Level{binders}, body, false);
  }
  Term variable(std::uint32_t universe = 0) { return heap_.variable(Universe{universe}); }
  static Term index(std::uint32_t number) { return Term::bound(Index{number}); }
  static Term local(std::uint32_t universe) {
    return Term::local(Universe{universe}, kUnknownType);
  }
  static Term ground(Term node, std::uint32_t universe) {
    *node.cell() = node.cell()->ground(Universe{universe});
    return node;
  }
  void push_choice() { heap_.protect(choices_.emplace_back(heap_.mark()).top); }

  Heap heap_{std::size_t{1} << 24U};
  Workspace workspace_{heap_, true};
  Signature signature_;
  std::vector<Heap::Mark> choices_;
  const Term a_ = Term::constant(Symbol{0});
};

TEST_F(Promises, Closed) {
  EXPECT_EQ(complaint(under(1, f(index(1)))), "");
  EXPECT_THAT(complaint(under(1, f(index(1), true))), HasSubstr("a closed term has a free index"));
  EXPECT_THAT(complaint(under(99, f(index(100)))),
              HasSubstr("outside all binders has a free index"));
}

TEST_F(Promises, ClosedLooksOnlyAtTheEntriesThatASuspensionUses) {
  const Environment e =
      workspace_.binding(a_, Level{0}, workspace_.binding(index(1), Level{0}, {}));
  EXPECT_EQ(complaint(workspace_.suspension(f(index(1)), {e, Level{0}, true})), "");
  for (const std::uint32_t used : {2, 3}) {
    EXPECT_THAT(complaint(workspace_.suspension(f(index(used)), {e, Level{0}, true})),
                HasSubstr("a closed term has a free index"));
  }
}

TEST_F(Promises, Ground) {
  EXPECT_EQ(complaint(ground(f(local(2)), 2)), "");
  EXPECT_THAT(complaint(ground(f(f(variable())), 0)), HasSubstr("holds an unbound variable"));
  EXPECT_THAT(complaint(ground(f(f(local(2))), 1)), HasSubstr("above its universe"));
  const Term redex = ground(heap_.apply(ground(under(1, index(1)), 0), {&a_, 1}, true), 0);
  EXPECT_EQ(complaint(redex), "");
  EXPECT_THAT(complaint(redex, Universe{0}, true), HasSubstr("is not normal"));
}

TEST_F(Promises, GroundIsNotMarkedWithAUniverseThatDoesNotFit) {
  for (const std::uint32_t universe : {(1U << 20U) - 2, (1U << 20U) - 1, 1U << 20U})
    EXPECT_EQ(complaint(ground(f(local(universe)), universe), Universe{universe}), "");
}

TEST_F(Promises, Universes) {
  EXPECT_THAT(complaint(f(local(2)), Universe{1}), HasSubstr("a universe that it may not see"));
  const Term outer = variable(1);
  push_choice();
  heap_.assign(outer.target(), f(variable(2)));
  EXPECT_THAT(complaint(a_), HasSubstr("a universe that it may not see"));
}

TEST_F(Promises, Unheld) {
  const Term held = variable();
  const Term holder = f(held);
  *held.target() = held.target()->unheld();
  EXPECT_EQ(complaint(held), "");
  EXPECT_THAT(complaint(holder), HasSubstr("marked unheld"));
}

TEST_F(Promises, NoCycle) {
  const Term inner = variable();
  heap_.assign(inner.target(), f(inner));
  EXPECT_THAT(complaint(inner), HasSubstr("cyclic"));
}

TEST_F(Promises, Relay) {
  const auto relay = [&](Term head, std::uint32_t first, std::uint32_t second) {
    const Term application = heap_.apply(head, std::array{index(first), index(second)}, false);
    *application.target() = application.target()->relay();
    return under(3, application);
  };
  EXPECT_EQ(complaint(relay(variable(), 3, 2)), "");
  EXPECT_THAT(complaint(relay(variable(), 3, 1)), HasSubstr("arguments of a relay"));
  EXPECT_THAT(complaint(relay(index(1), 3, 2)), HasSubstr("head of a relay"));
}

TEST_F(Promises, Environments) {
  const auto suspended = [&](Environment e, std::uint32_t nl) {
    return workspace_.suspension(a_, {e, Level{nl}});
  };
  const Environment dummy = workspace_.dummy(Level{1}, {});
  EXPECT_EQ(complaint(suspended(dummy, 2)), "");
  EXPECT_THAT(complaint(suspended(dummy, 1)), HasSubstr("above that of its suspension"));
  EXPECT_THAT(complaint(suspended(workspace_.binding(a_, Level{0}, dummy), 2)), HasSubstr("rise"));
  EXPECT_THAT(complaint(suspended(Environment(f(a_)), 0)), HasSubstr("no environment"));

  Environment long_one;
  for (std::uint32_t i = 0; i < 2 * Environment::kStride; ++i)
    long_one = workspace_.binding(a_, Level{0}, long_one);
  EXPECT_EQ(complaint(suspended(long_one, 0)), "");
  long_one.word().target()[4] = Term::small(1);
  EXPECT_THAT(complaint(suspended(long_one, 0)), HasSubstr("shortcut"));
}

TEST_F(Promises, Trail) {
  const Term trailed = variable();
  const Term untrailed = variable();
  push_choice();
  heap_.assign(trailed.target(), f(a_));
  *untrailed.target() = f(a_);
  EXPECT_EQ(complaint(trailed), "");
  EXPECT_THAT(complaint(untrailed), HasSubstr("without a trail entry"));
  // An entry for an older choice point does not serve a newer one.
  push_choice();
  *trailed.target() = f(a_);
  EXPECT_THAT(complaint(trailed), HasSubstr("without a trail entry"));
}

TEST_F(Promises, Pointers) {
  const Term outside = a_;
  EXPECT_THAT(complaint(f(Term::pointer(&outside))), HasSubstr("out of the heap"));
  EXPECT_THAT(complaint(Term::pointer(f(a_).cell(), Tag::Abstraction)), HasSubstr("tag"));
}

TEST_F(Promises, PackedIndices) {
  const Term packed = Packed::of_indices(heap_, variable(), Level{70}, Index{2});
  EXPECT_EQ(complaint(under(71, packed)), "");
  EXPECT_THAT(complaint(under(70, packed)), HasSubstr("has a free index"));
  EXPECT_THAT(complaint(under(9, Packed::of_indices(heap_, index(1), Level{2}, Index{1}))),
              HasSubstr("the head of a packed application"));
}

TEST_F(Promises, PackedNames) {
  const auto row = [&](std::initializer_list<std::uint32_t> universes) {
    Environment names;
    for (const std::uint32_t universe : universes)
      names = workspace_.binding(local(universe), Level{0}, names);
    return names;
  };
  const auto packed = [&](Term head, Environment names) {
    return complaint(Packed::of_names(heap_, head, Level{3}, names, kUnknownType));
  };
  EXPECT_EQ(packed(variable(1), row({2, 3, 5})), "");
  EXPECT_THAT(packed(variable(1), row({3, 2, 5})), HasSubstr("not a rising row"));
  EXPECT_THAT(packed(variable(1), row({2, 3})), HasSubstr("not a rising row"));
  EXPECT_THAT(packed(variable(2), row({2, 3, 5})), HasSubstr("can see one of its names"));
}

TEST_F(Promises, WatchedVariables) {
  const Term head = variable();
  const Term flexible = heap_.apply(head, {&a_, 1}, true);
  const auto check_watched = [&] {
    Verifier verifier(heap_, signature_, false);
    verifier.begin({});
    verifier.check_watched(flexible);
  };
  EXPECT_THROW(check_watched(), BrokenPromise);
  const Term stranger = variable();
  Term* moved = make_watched(heap_, head.target());
  EXPECT_NO_THROW(check_watched());
  moved[kBirthplace] = stranger;
  EXPECT_THAT(complaint(flexible), HasSubstr("birthplace"));
}

}  // namespace
}  // namespace lamprey::testing
