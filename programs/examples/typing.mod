% Simple types for λ-terms, with `pi` and `=>` in place of a context.
%
%   lamprey run typing.mod -q 'of (lam f\ lam x\ app f (app f x)) T'
%   lamprey run typing.mod -q 'of (lam x\ app x x) T'

module typing.

kind tm, ty  type.

% The body of a lam is a function of λProlog's own, so bound variables need no names or numbers.
type app  tm -> tm -> tm.
type lam  (tm -> tm) -> tm.

type arr  ty -> ty -> ty.

type of   tm -> ty -> o.

of (app M N) B :- of M (arr A B), of N A.

% `pi x\` makes a new constant, and `of x A =>` assumes its type while the body is checked.
of (lam Body) (arr A B) :- pi x\ of x A => of (Body x) B.

type report  tm -> o.
type main    o.

% A logic variable left in a type may be any type at all.
report M :- of M T, !, write M, print " has type ", write T, nl.
report M :- write M, println " has no type".

main :-
  report (lam x\ x),
  report (lam x\ lam y\ x),
  report (lam f\ lam x\ app f (app f x)),
  % The occurs check refuses A = arr A B.
  report (lam x\ app x x).
