% What the cases here share. `same` and `wrap` unify as a head does; `new` only makes its argument.
kind t type.
type a t.
type f, h t -> t.
type g t -> t -> t.
type lam (t -> t) -> t.
type same A -> A -> o.
type wrap t -> t -> o.
type new A -> o.
same X X.
wrap X (f X).
new _.

% held T: T meets a variable that a term holds, so the occurs check walks T and marks it.
type held t -> o.
held T :- new (h Y), same Y T.

% long N X T: T is X below N times f. Only X is walked, so the rest has no marks.
type long int -> t -> t -> o.
long 0 X X :- !.
long N X (f T) :- M is N - 1, long M X T.

% nest N X P: P holds of such a term. This way not even X is walked.
type nest int -> t -> (t -> o) -> o.
nest 0 T P :- !, P T.
nest N T P :- M is N - 1, nest M (f T) P.
