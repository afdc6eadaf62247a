% Arithmetic on Church numerals.
%
% The numeral for n is the meta-level term f\ x\ f (... (f x)), with n uses of f. Addition and
% multiplication are combinators, so β-reduction does all the calculating, and unification is
% almost wholly first-order. Every result is checked by counting.
%
%   run N    calculates numerals up to N in three ways

module church.

kind i  type.
type z  i.
type s  i -> i.

typeabbrev numeral  ((i -> i) -> i -> i).

type addition, multiplication   (numeral -> numeral -> numeral) -> o.

addition (m\ n\ f\ x\ m f (n f x)).
multiplication (m\ n\ f\ x\ m (n f) x).

% ---- Between integers and numerals --------------------------------------------------------------

type unary, decimal   int -> numeral -> o.
type count            numeral -> int -> o.
type tally            i -> int -> int -> o.

% Adds one at a time.
unary 0 (f\ x\ x) :- !.
unary N C :- M is N - 1, unary M B, addition Add, C = Add (f\ x\ f x) B.

% Follows the decimal digits, by Horner's rule.
decimal N C :- N < 10, !, unary N C.
decimal N C :-
  Tens is N div 10, Units is N mod 10, decimal Tens T, unary Units U, unary 10 Ten,
  addition Add, multiplication Mul, C = Add (Mul Ten T) U.

count C N :- tally (C s z) 0 N.

tally z N N.
tally (s T) Sofar N :- More is Sofar + 1, tally T More N.

% ---- The calculations ---------------------------------------------------------------------------

type root                           int -> int -> int -> o.
type by_digits, square, distribute  int -> int -> o.

% root N 0 R: R is the square root of N, rounded down.
root N R R :- (R + 1) * (R + 1) > N, !.
root N Sofar R :- More is Sofar + 1, root N More R.

% Each calculation gives the count of its result, and fails unless integer arithmetic agrees.
by_digits N Count :- decimal N C, count C Count, Count = N.

% The largest square that is at most N.
square N Count :-
  root N 0 R, decimal R C, multiplication Mul, count (Mul C C) Count, Count is R * R.

% a (b + c) and a b + a c must also be the same λ-term.
distribute N Count :-
  root N 0 R, I is R div 2 + 1, J is N div I div 3, K is N div I - J,
  decimal I A, decimal J B, decimal K C, addition Add, multiplication Mul,
  Mul A (Add B C) = Add (Mul A B) (Mul A C),
  count (Mul A (Add B C)) Count, Count is I * (J + K).

% ---- The workload -------------------------------------------------------------------------------

type run   int -> o.
type main  o.

run N :-
  N >= 1, by_digits N A, square N B, distribute N C, !,
  Line is "church: by digits " ^ int_to_string A ^ ", square " ^ int_to_string B
    ^ ", distributed product " ^ int_to_string C ^ "\n",
  print Line.

main :- run 20000.
