% Diophantine equations solved by higher-order unification (Hilbert's tenth problem).
%
% A polynomial becomes a λ-term over Church numerals, with a logic variable for each unknown, and
% an equation becomes one unification problem. Huet's procedure then does the whole search: each
% projection decides whether an unknown is zero or one more than another.
%
% With unknowns on both sides the search may stop at a flexible-flexible pair, before the unknowns
% have values, and it is left at that. The checks use integers: a solution must satisfy the
% equation, a pair that is left must accept some solution that an exhaustive search finds, and that
% search confirms every claim that there is none.
%
%   run N    solves N rounds of equations
%
% This query shows such a pair:
%   unify_sides (equation [0, 0] (num 2 ** x 0 ++ num 3) (num 3 ** x 1 ++ num 1)) Unknowns

module hilbert.

kind i  type.
typeabbrev numeral  ((i -> i) -> i -> i).

kind polynomial   type.
type num, x       int -> polynomial.    % a constant, and the unknown of that number, from 0
type ++, **       polynomial -> polynomial -> polynomial.
infixl ++ 150.
infixl ** 160.

% equation Least Left Right: Least holds the least value that each unknown may take. The search is
% depth first, and would never finish counting up m in m * 0, so right factors are kept positive.
kind equation     type.
type equation     list int -> polynomial -> polynomial -> equation.

type nth          int -> list A -> A -> o.
type between      int -> int -> int -> o.

nth 0 [X | _] X :- !.
nth N [_ | Xs] X :- M is N - 1, nth M Xs X.

between Low High Low :- Low =< High.
between Low High N :- Low < High, Next is Low + 1, between Next High N.

% ---- Solving by unification ---------------------------------------------------------------------

type church       int -> numeral -> o.
type unknowns     list int -> list numeral -> o.
type encode       polynomial -> list numeral -> numeral -> o.
type unify_sides  equation -> list numeral -> o.

church 0 (f\ z\ z) :- !.
church N (f\ z\ f (C f z)) :- M is N - 1, church M C.

% Each unknown is its least value plus a new variable.
unknowns [] [].
unknowns [Least | Ls] [(f\ z\ C f (_Excess f z)) | Us] :- church Least C, unknowns Ls Us.

encode (num N) _ C :- church N C.
encode (x I) Us U :- nth I Us U.
encode (P ++ Q) Us (f\ z\ M f (N f z)) :- encode P Us M, encode Q Us N.
encode (P ** Q) Us C :- encode P Us M, encode Q Us N, C = (f\ z\ M (N f) z).

unify_sides (equation Least Left Right) Us :-
  unknowns Least Us, encode Left Us L, encode Right Us R, L = R.

% ---- Reading the solution -----------------------------------------------------------------------

type zero, probe    i.
type succ           i -> i.

type flexible       i -> o.
type open_ended     i -> o.
type undetermined   list numeral -> o.
type count          i -> int -> o.
type counts         list numeral -> list int -> o.
type values         list numeral -> int -> list int -> o.

% Only a term with a variable at its head can be made equal to a constant that occurs nowhere else.
flexible T :- not (not (T = probe)).

open_ended T :- flexible T, !.
open_ended (succ T) :- open_ended T.

undetermined [U | Us] :- open_ended (U succ zero) ; undetermined Us.

count T 0 :- (flexible T ; T = zero), !.
count (succ T) N :- count T M, N is M + 1.

% The value of each unknown, or its least value if it is open-ended.
counts [] [].
counts [U | Us] [N | Ns] :- count (U succ zero) N, counts Us Ns.

% values Unknowns Bound Values: gives the unknowns these values, which wakes any pair that waits.
values [] _ [].
values [U | Us] Bound [N | Ns] :- between 0 Bound N, church N C, U = C, values Us Bound Ns.

% ---- Checking with integers ---------------------------------------------------------------------

type evaluate     polynomial -> list int -> int -> o.
type satisfies    equation -> int -> list int -> o.
type in_range     list int -> int -> list int -> o.

evaluate (num N) _ N.
evaluate (x I) Ns N :- nth I Ns N.
evaluate (P ++ Q) Ns N :- evaluate P Ns A, evaluate Q Ns B, N is A + B.
evaluate (P ** Q) Ns N :- evaluate P Ns A, evaluate Q Ns B, N is A * B.

% Checks the values if they are given, and searches up to the bound if they are not.
satisfies (equation Least Left Right) Bound Ns :-
  in_range Least Bound Ns, evaluate Left Ns A, evaluate Right Ns B, A = B.

in_range [] _ [].
in_range [Least | Ls] Bound [N | Ns] :- between Least Bound N, in_range Ls Bound Ns.

% ---- The workload -------------------------------------------------------------------------------

% The equations of a round. Where one side is the constant K, no unknown can exceed K.
type equations  int -> list equation -> o.

equations K [
  equation [0] (num 3 ** x 0 ++ num 1) (num K),
  equation [0, 0] (num 3 ** x 0 ++ num 5 ** x 1) (num K),
  equation [0, 0] (num 2 ** x 0 ++ num 4 ** x 1) (num K),
  equation [2, 2] (x 0 ** x 1) (num K),
  equation [1] (x 0 ** x 0) (num K),
  equation [1, 1] (x 0 ** x 0 ++ x 1 ** x 1) (num K),
  equation [1, 0] (x 0 ** (x 0 ++ num 1) ++ num 3 ** x 1) (num K),
  equation [0, 0] (num K ++ num 2 ** x 0) (num 3 ** x 1),
  equation [0, 0, 0] (num K ++ x 0 ++ x 1) (num 2 ** x 2)].

% Equations that unification solved outright, left undetermined, and refuted; the sum of all values.
kind totals     type.
type totals     int -> int -> int -> int -> totals.

kind verdict    type.
type determined, completed  list int -> verdict.
type unsolvable verdict.

type decide     equation -> int -> verdict -> o.
type confirm    verdict -> equation -> int -> totals -> totals -> o.
type sum        list int -> int -> int -> o.
type round      list equation -> int -> totals -> totals -> o.
type rounds     int -> totals -> totals -> o.
type run        int -> o.
type main       o.

% A pair that is left is completed with a solution from the integer search, as a check on it.
decide E Bound Verdict :-
  unify_sides E Us, counts Us Least, E = equation _ Left Right,
  (not (undetermined Us), Verdict = determined Least ;
   undetermined Us, satisfies (equation Least Left Right) Bound Ns, values Us Bound Ns,
   Verdict = completed Ns), !.
decide _ _ unsolvable.

confirm (determined Ns) E Bound (totals D0 C U S0) (totals D C U S) :-
  satisfies E Bound Ns, D is D0 + 1, sum Ns S0 S.
confirm (completed Ns) E Bound (totals D C0 U S0) (totals D C U S) :-
  satisfies E Bound Ns, C is C0 + 1, sum Ns S0 S.
confirm unsolvable E Bound (totals D C U0 S) (totals D C U S) :-
  not (satisfies E Bound _), U is U0 + 1.

sum [] S S.
sum [N | Ns] S0 S :- S1 is S0 + N, sum Ns S1 S.

round [] _ T T.
round [E | Es] K T0 T :- decide E K Verdict, confirm Verdict E K T0 T1, !, round Es K T1 T.

% The constant cycles from 7 to 16, so that the work grows in step with the number of rounds.
rounds 0 T T :- !.
rounds N T0 T :-
  M is N - 1, K is 7 + M mod 10, equations K Es, round Es K T0 T1, rounds M T1 T.

run N :-
  N >= 1, rounds N (totals 0 0 0 0) (totals Determined Completed Unsolvable Sum), !,
  Line is "hilbert: solved " ^ int_to_string Determined ^ ", left flexible "
    ^ int_to_string Completed ^ ", unsolvable " ^ int_to_string Unsolvable
    ^ ", sum of solutions " ^ int_to_string Sum ^ "\n",
  print Line.

main :- run 10.
