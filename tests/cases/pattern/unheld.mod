% A new variable needs no occurs check until some term holds it. Each clause makes one hold it.
kind t type.
type a t.
type f, h t -> t.
type g t -> t -> t.
type same, wrap, deep t -> t -> o.
type apply (t -> o) -> t -> o.
type twice, twice_deep, itself, itself_deep, built, joined, written, captured, closed_over,
     in_a_branch, from_above, after_a_failure o.
type hyp t -> o.
same X X.
wrap X (f X).
deep X (g a (f X)).
apply P X :- P X.
twice :- wrap X X.
twice_deep :- deep X X.
itself :- same X _, X = f X.
itself_deep :- hyp Y, Z = Y, Y = g a (f Z).
built :- hyp X, wrap (h X) X.
joined :- hyp X, hyp Y, same X Y, wrap X Y.
written :- hyp X, wrap X Y, wrap Y X.
captured :- hyp X, (hyp (f X) => (hyp Y, !, wrap Y X)).
closed_over :- hyp X, apply (y\ wrap (h y) y) X.
in_a_branch :- hyp X, Y = X, (wrap X Y ; wrap Y X).
from_above :- hyp X, pi c\ sigma Y\ (wrap c Y, wrap Y X).
after_a_failure :- hyp X, (Y = h X, wrap Y Z, same Z a ; wrap (h X) X).
hyp _.

% A list is marked as ground only for as long as the binding in it lasts.
type long int -> t -> t -> o.
type forgets o.
long 0 X X :- !.
long N X (f T) :- M is N - 1, long M X T.
forgets :- long 500 X T, Box = h Y, (X = a, wrap T Y, fail ; wrap T X), hyp Box.
