% Answers come from under N assumptions, and each is checked outside them.
% size: 2000
type inner, outer int -> o.
type load int -> int -> int -> o.
type run int -> o.
load 0 N X :- !, inner N, inner X.
load K N X :- M is K - 1, (inner K => load M N X).
run N :- outer N => (load N N X, outer X).
