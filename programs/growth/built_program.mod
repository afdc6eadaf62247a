% N clauses and a goal of N parts are built as terms, and then run.
% size: 2000
kind name type.
type name string -> int -> name.
type square name -> int -> o.
type clauses, goals int -> o -> o.
type run int -> o.
clauses 0 (square (name "n" 0) 0) :- !.
clauses N (D, square (name "n" N) S) :- S is N * N, M is N - 1, clauses M D.
goals 0 true :- !.
goals N (G, square (name "n" N) _) :- M is N - 1, goals M G.
run N :- clauses N D, goals N G, (D => G).
