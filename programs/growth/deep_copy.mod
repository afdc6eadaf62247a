% A term with N binders is copied, under an assumption for each.
% size: 150
kind tm type.
type lam (tm -> tm) -> tm.
type app tm -> tm -> tm.
type nest int -> (tm -> tm) -> o.
type copy tm -> tm -> o.
type run int -> o.
nest 0 (last\ last) :- !.
nest N (last\ app last (lam F)) :- M is N - 1, nest M F.
copy (app M N) (app P Q) :- copy M P, copy N Q.
copy (lam F) (lam G) :- pi x\ copy x x => copy (F x) (G x).
run N :- nest N F, copy (lam F) T, T = lam F.
