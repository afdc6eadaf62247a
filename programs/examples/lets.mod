% Evaluates N nested lets by substitution. Some strategies take N steps for that, others N².
%
%   lamprey compare lets.mod -q 'run 400' --profile
%   lamprey compare lets.mod -q 'run N' --vary N=100..1600

module lets.

kind exp  type.

type num   int -> exp.
type plus  exp -> exp -> exp.
type let   exp -> (exp -> exp) -> exp.

% chain N F: `F First Last` is N nested lets. Each adds First to the value of the let before it.
type chain  int -> (exp -> exp -> exp) -> o.

chain 0 (first\ last\ last) :- !.
chain N (first\ last\ let (plus first last) x\ F first x) :- M is N - 1, chain M F.

type eval  exp -> int -> o.

eval (num N) N.
eval (plus A B) N :- eval A I, eval B J, N is I + J.
eval (let A Body) N :- eval A I, eval (Body (num I)) N.

type run  int -> o.

run N :- chain N F, eval (F (num 1) (num 0)) N.
