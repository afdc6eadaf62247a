% A term with N binders is translated to de Bruijn's notation, by assumptions about depth.
% size: 1000
kind tm, db type.
type lam (tm -> tm) -> tm.
type app tm -> tm -> tm.
type abs db -> db.
type ap db -> db -> db.
type index int -> db.
type nest int -> (tm -> tm) -> o.
type depth tm -> int -> o.
type translate tm -> int -> db -> o.
type run int -> o.
nest 0 (body\ body) :- !.
nest N (body\ lam x\ F (app body x)) :- M is N - 1, nest M F.
translate (lam F) D (abs B) :- E is D + 1, pi x\ depth x E => translate (F x) E B.
translate (app M N) D (ap A B) :- translate M D A, translate N D B.
translate X D (index I) :- depth X E, I is D - E.
run N :- nest N F, translate (lam F) 0 _.
