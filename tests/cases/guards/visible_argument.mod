% A constant that a variable can see is no argument of a pattern, so there is more than one unifier.
accumulate terms.

% The second equation needs the projection.
type first o.
first :- pi c\ sigma F\ (F c = f c, F a = f a).

% The same after an argument that it cannot see.
type later o.
later :- pi c\ sigma F\ pi d\ (F d c = f c, F a a = f a).
