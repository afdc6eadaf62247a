% A ground list is passed on below many choices, again after each failure of them all.
% size: 2000
type upto int -> list int -> o.
type count int -> int -> o.
type below int -> list int -> o.
type boxed list int -> list (list int) -> o.
type run int -> o.
upto 0 [].
upto N [N | L] :- N > 0, M is N - 1, upto M L.
count N N :- N > 0.
count N X :- N > 1, M is N - 1, count M X.
boxed L [L].
below 0 L :- !, Pair = [B, B], boxed L B, Pair = [].
below D L :- E is D - 1, (below E L ; fail).
run N :- upto N L, (count N _, below 10 L ; true).
