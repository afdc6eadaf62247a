% Scopes end when their goal does, also after a last call, and come back with backtracking.
kind i type.
type a, b i.
type f i -> i.
type n, deep, both int -> o.
type late, early, under_not, local_to_branch i -> o.
n 0.
deep 0 :- n 3.
deep N :- N > 0, M is N - 1, pi x\ n N => deep M.
both X :- (n 1 => n X), not (n 1).
% Y first occurs below pi, but belongs to the clause.
late _ :- pi x\ Y = x.
early X :- pi x\ sigma Y\ Y = x, X = a.
under_not X :- pi x\ not (X = x).
local_to_branch X :- pi x\ (Y = f x ; X = b).
