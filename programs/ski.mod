% Head normalisation of random compositions of the combinators S, K and I.
%
% A composition is translated to an object-level λ-term in higher-order abstract syntax and
% reduced there; substitution is β-reduction at the meta level. A composition may have no head
% normal form, so the steps are bounded. A first-order reducer, which knows only the three
% combinator rules, must reach the same outcome in the same number of steps.
%
%   run N    normalises N compositions

module ski.

kind combinator   type.
type s, k, i      combinator.
type @            combinator -> combinator -> combinator.
type unknown      int -> combinator.    % a variable; only the first-order reducer makes these
infixl @ 150.

kind term         type.
type app          term -> term -> term.
type lam          (term -> term) -> term.

% head_form Binders Head Arguments Steps: the head is the variable of binder number Head, from 0.
kind outcome      type.
type head_form    int -> int -> int -> int -> outcome.
type unfinished   outcome.

type step_limit   int -> o.
step_limit 100.

% ---- Random compositions ------------------------------------------------------------------------

type random   int -> int -> int -> int -> o.
type compose  int -> combinator -> int -> int -> o.
type leaf     int -> combinator -> o.

% random Bound R Seed Seed1: 0 =< R < Bound, from the high bits of a linear congruential generator.
random Bound R Seed Seed1 :-
  Seed1 is (Seed * 1103515245 + 12345) mod 2147483648, R is Seed1 div 65536 mod Bound.

% compose Leaves C Seed Seed1
compose 1 C Seed Seed1 :- !, random 3 R Seed Seed1, leaf R C.
compose N (A @ B) Seed Seed3 :-
  Splits is N - 1, random Splits R Seed Seed1, Left is R + 1, Right is N - Left,
  compose Left A Seed1 Seed2, compose Right B Seed2 Seed3.

leaf 0 s.
leaf 1 k.
leaf 2 i.

% ---- Reduction of λ-terms -----------------------------------------------------------------------

type translate    combinator -> term -> o.

translate s (lam x\ lam y\ lam z\ app (app x z) (app y z)).
translate k (lam x\ lam y\ x).
translate i (lam x\ x).
translate (A @ B) (app M N) :- translate A M, translate B N.

% Each takes the number of steps allowed and gives the number left; it fails if they run out.
type head_normal, weak_normal   term -> term -> int -> int -> o.
type under_binders              term -> term -> int -> int -> o.
type apply                      term -> term -> term -> int -> int -> o.

head_normal M N Fuel Left :- weak_normal M W Fuel Fuel1, under_binders W N Fuel1 Left.

under_binders (lam M) (lam N) Fuel Left :- !, pi x\ head_normal (M x) (N x) Fuel Left.
under_binders M M Fuel Fuel.

weak_normal (app M N) W Fuel Left :- !, weak_normal M F Fuel Fuel1, apply F N W Fuel1 Left.
weak_normal M M Fuel Fuel.

apply (lam Body) N W Fuel Left :- !, Fuel > 0, Fuel1 is Fuel - 1, weak_normal (Body N) W Fuel1 Left.
apply M N (app M N) Fuel Fuel.

type normalise    combinator -> outcome -> o.
type describe     term -> int -> int -> int -> outcome -> o.
type binder       term -> int -> o.     % only assumed

normalise C Outcome :-
  translate C M, step_limit Limit, head_normal M N Limit Left, !,
  Steps is Limit - Left, describe N 0 0 Steps Outcome.
normalise _ unfinished.

describe (lam M) B 0 Steps Outcome :- !,
  B1 is B + 1, pi x\ binder x B => describe (M x) B1 0 Steps Outcome.
describe (app M _) B A Steps Outcome :- !, A1 is A + 1, describe M B A1 Steps Outcome.
describe X B A Steps (head_form B Head A Steps) :- binder X Head.

% ---- The first-order reducer --------------------------------------------------------------------

% unwind Head Arguments Binders Steps Outcome. A combinator that lacks an argument is given a new
% variable, which answers to going under a binder. A rule counts one step for each argument that
% it takes, and such a variable, which the λ-term needs no step for, takes one off.
type unwind   combinator -> list combinator -> int -> int -> outcome -> o.
type rule     combinator -> list combinator -> int -> combinator -> list combinator -> o.
type append   list A -> list A -> list A -> o.
type length   list A -> int -> o.

unwind _ _ _ Steps unfinished :- step_limit Limit, Steps > Limit, !.
unwind (A @ B) Args Binders Steps Outcome :- !, unwind A [B | Args] Binders Steps Outcome.
unwind (unknown Head) Args Binders Steps (head_form Binders Head N Steps) :- !, length Args N.
unwind C Args Binders Steps Outcome :-
  rule C Args Taken Result Rest, !, Steps1 is Steps + Taken,
  unwind Result Rest Binders Steps1 Outcome.
unwind C Args Binders Steps Outcome :-
  append Args [unknown Binders] Args1, Binders1 is Binders + 1, Steps1 is Steps - 1,
  unwind C Args1 Binders1 Steps1 Outcome.

rule s [X, Y, Z | Rest] 3 (X @ Z @ (Y @ Z)) Rest.
rule k [X, _ | Rest] 2 X Rest.
rule i [X | Rest] 1 X Rest.

append [] Ys Ys.
append [X | Xs] Ys [X | Zs] :- append Xs Ys Zs.

length [] 0.
length [_ | Xs] N :- length Xs M, N is M + 1.

% ---- The workload -------------------------------------------------------------------------------

% Head normal forms reached, their binders, and the steps that they took.
kind totals   type.
type totals   int -> int -> int -> totals.

type series   int -> int -> totals -> totals -> o.
type record   outcome -> totals -> totals -> o.
type run      int -> o.
type main     o.

% Compositions have from 2 to 101 combinators.
series 0 _ T T :- !.
series N Seed T0 T :-
  random 100 R Seed Seed1, Leaves is R + 2, compose Leaves C Seed1 Seed2,
  normalise C Outcome, unwind C [] 0 0 Expected, !, Outcome = Expected,
  record Outcome T0 T1, M is N - 1, series M Seed2 T1 T.

record unfinished T T.
record (head_form Binders _ _ Steps) (totals F0 B0 S0) (totals F B S) :-
  F is F0 + 1, B is B0 + Binders, S is S0 + Steps.

run N :-
  N >= 1, series N 1 (totals 0 0 0) (totals Forms Binders Steps), !,
  Line is "ski: compositions " ^ int_to_string N ^ ", head normal forms " ^ int_to_string Forms
    ^ ", binders " ^ int_to_string Binders ^ ", steps " ^ int_to_string Steps ^ "\n",
  print Line.

main :- run 500.
