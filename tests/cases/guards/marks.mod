% A mark holds only as long as the bindings that it rests on, and says no more than is true.
accumulate terms.

% The marks that are kept after a failure have the universe of the constant at the bottom.
type kept_leaf o.
kept_leaf :- new X, pi c\ sigma T\ (long 500 c T, (held T, fail ; same X T)).

% They are taken back at an older choice point.
type kept_then_undone o.
kept_then_undone :- long 500 X T, (X = a, (held T, fail ; new T, fail) ; wrap T X).

% Under normal-binding none is kept, since the failure brings the redex back.
type kept_redex o.
kept_redex :- same a A, nest 500 ((x\ x) A) (t\ (held t, fail ; new t)).

% Renaming marks T while X is bound.
type renamed o.
renamed :- T = g X a, new T, (X = a, (pi d\ same (F_ d) (g T d)), fail ; wrap T X).

% The part `f x` is ground but not closed, and so neither is the term around it.
type open_part o.
open_part :- new Y, (pi c\ F c = g c (lam x\ g Y (f x))), Y = a, F a = g a (lam x\ g a (f x)).

% A variable cannot take a term that has a free index.
type open_value o.
open_value :- new X, same (x\ g a X) (x\ g a (f x)).
