% N nested lets, each of which uses the first and the one before, are evaluated by substitution.
% size: 1000
kind tm type.
type num int -> tm.
type plus tm -> tm -> tm.
type let tm -> (tm -> tm) -> tm.
type chain int -> (tm -> tm -> tm) -> o.
type eval tm -> int -> o.
type run int -> o.
chain 0 (first\ last\ last) :- !.
chain N (first\ last\ let (plus first last) x\ F first x) :- M is N - 1, chain M F.
eval (num N) N.
eval (plus A B) N :- eval A I, eval B J, N is I + J.
eval (let A F) N :- eval A I, eval (F (num I)) N.
run N :- chain N F, eval (F (num 1) (num 0)) N.
