% N variables are made equal, the youngest first, and then the youngest is read N times.
% size: 4000
type fresh int -> list int -> list int -> o.
type equate list int -> o.
type look int -> int -> o.
type run int -> o.
fresh 0 L L :- !.
fresh N L K :- M is N - 1, fresh M [_ | L] K.
equate [0].
equate [X, X | L] :- equate [X | L].
look 0 _ :- !.
look N X :- M is N - 1 + X, look M X.
run N :- fresh N [] L, equate L, L = [X | _], look N X.
