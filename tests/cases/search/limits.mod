% Where pattern unification hands over to Huet's search, and what the search may bind.
kind i type.
type a, b i.
type f i -> i.
type g i -> i -> i.
type box A -> i.
type apart A -> B -> (A -> B) -> o.
type forget i -> o.
apart X Y G :- F X = Y, true, not (not true), G = F.
% Y may still be the constant, since F may drop it.
forget X :- pi c\ sigma Y\ X = F Y, Y = c, F = (z\ a).
