% Program transformation by higher-order unification. `F (num 2) = E` asks for a function that
% gives E when applied to num 2. It has several answers, and Huet's procedure finds them all.
%
%   lamprey run transform.mod -q 'F (num 2) = plus (num 2) (num 2)' --all
%   lamprey run transform.mod -q 'share (times (plus a b) (plus a b)) E'

module transform.

kind exp  type.

type a, b         exp.
type num          int -> exp.
type plus, times  exp -> exp -> exp.
type let          exp -> (exp -> exp) -> exp.

% A common subexpression: unification finds a sum, and a context with holes where the sum stands.
% Most contexts that it offers have too few holes, and search goes back for the next.
type share        exp -> exp -> o.
type holes        exp -> exp -> int -> o.

share E (let (plus X Y) Context) :-
  Context (plus X Y) = E, (pi hole\ holes hole (Context hole) N), N >= 2.

holes Hole Hole 1 :- !.
holes Hole E N :- (E = plus X Y ; E = times X Y), !, holes Hole X L, holes Hole Y M, N is L + M.
holes _ _ 0.

type show  exp -> o.
type main  o.

show E :- print "  ", write E, nl.

main :-
  println "Every way to take a out of plus a a:",
  (F a = plus a a, show (let a F), fail ; true),
  E = times (plus a b) (times (num 2) (plus a b)),
  println "Before and after sharing:", show E, share E Shared, show Shared.
