% A list is built as a function, one element at a time at its end, and then applied.
% size: 2000
type collect int -> (list int -> list int) -> (list int -> list int) -> o.
type count list int -> int -> int -> o.
type run int -> o.
collect 0 F F :- !.
collect N F G :- M is N - 1, collect M (rest\ F [N | rest]) G.
count [] N N.
count [_ | L] A N :- B is A + 1, count L B N.
run N :- collect N (rest\ rest) F, count (F []) 0 N.
