% Dynamic programming: a table of assumptions with a key of two parts, neither of which is enough.
% size: 4000
type paths list int -> int -> o.
type at int -> int -> int -> o.
type fill int -> int -> int -> o.
type run int -> o.
at I J 1 :- (I = 0 ; J = 0), !.
at I J V :- paths [I, J] V, !.
fill I _ S :- I > S, !.
fill I J S :- J > S, !, K is I + 1, fill K 1 S.
fill I J S :-
  A is I - 1, B is J - 1, at A J X, at I B Y, V is (X + Y) mod 1000,
  K is J + 1, (paths [I, J] V => fill I K S).
run N :- S is truncate (sqrt (int_to_real N)), fill 1 1 S.
