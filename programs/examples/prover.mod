% A prover for intuitionistic logic that builds proof terms. A hypothesis is an assumed clause, and
% the `pi` of λProlog keeps the variable of a universal statement fresh.
%
%   lamprey run prover.mod -q 'prove 4 (a && b ==> b && a) Proof'
%   lamprey run prover.mod -q 'prove 4 (a ==> a ==> a) Proof' --all

module prover.

kind thing, form, proof  type.

type a, b       form.
type p, q       thing -> form.
type &&, ==>    form -> form -> form.
type all        (thing -> form) -> form.
infixr && 150.
infixr ==> 145.

type pair, mp   proof -> proof -> proof.
type fst, snd   proof -> proof.
type assume     (proof -> proof) -> proof.
type any        (thing -> proof) -> proof.
type at         proof -> thing -> proof.

% prove Depth Goal Proof takes the goal apart, then turns to a hypothesis, at most Depth deep.
% use Depth Fact Proof Goal Proof1 takes a fact apart until it is the goal.
type prove      int -> form -> proof -> o.
type use        int -> form -> proof -> form -> proof -> o.
type given      form -> proof -> o.

prove D (A && B) (pair P Q) :- !, prove D A P, prove D B Q.
prove D (A ==> B) (assume P) :- !, pi h\ given A h => prove D B (P h).
prove D (all A) (any P) :- !, pi x\ prove D (A x) (P x).
prove D Goal P :- D > 0, E is D - 1, given Fact H, use E Fact H Goal P.

use _ Goal P Goal P.
use D (A && B) H Goal P :- use D A (fst H) Goal P ; use D B (snd H) Goal P.
use D (A ==> B) H Goal P :- use D B (mp H Q) Goal P, prove D A Q.
use D (all A) H Goal P :- use D (A T) (at H T) Goal P.

type report     form -> o.
type main       o.

report F :- prove 4 F P, !, write F, print "\n  by ", write P, nl.
report F :- write F, println "\n  no proof found".

main :-
  report (a && b ==> b && a),
  report (all (x\ p x ==> q x) ==> all p ==> all q),
  report (((a ==> b) ==> a) ==> a).    % Peirce's law holds only classically
