% A state that holds unbound variables is threaded through N steps, inside another constructor.
% size: 2000
kind state, result type.
type state int -> list int -> state.
type ok state -> result.
type step result -> result -> o.
type steps int -> result -> result -> o.
type run int -> o.
step (ok (state N Holes)) (ok (state M [_ | Holes])) :- M is N + 1.
steps 0 S S :- !.
steps N S U :- step S T, M is N - 1, steps M T U.
run N :- steps N (ok (state 0 [])) (ok (state N _)).
