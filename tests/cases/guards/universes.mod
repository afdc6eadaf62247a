% A variable may not take a constant of a later `pi`, by whichever path the two meet.
accumulate terms.

type outside A -> o.
outside X :- pi c\ (same F (x\ f c), new (F X)).

% Y is written into the value of X, and so comes down to its universe.
type field_is_variable o.
field_is_variable :- new X, pi c\ sigma Y\ (new Y, wrap Y X, Y = c).

% The walk is spared, but the mark still has the universe.
type ground_term o.
ground_term :- new X, pi c\ sigma Y\ (Y = f c, held Y, same X Y).

% The same for a marked part of a term that is walked.
type ground_part o.
ground_part :- new X, pi c\ sigma Y\ (Y = f c, held Y, same X (h Y)).

% Renaming shares the marked Y, and marks the result with Y's universe.
type shared_part o.
shared_part :- new X, pi c\ sigma Y\ sigma F\ (Y = f c, held Y, (pi d\ F d = g Y d), same X (lam F)).

% Renaming brings Y down though it has nothing to prune or raise.
type pruned_variable o.
pruned_variable :- new F, pi c\ sigma Y\ (new Y, (pi d\ same (F d) (g Y d)), Y = c).

% Z is made after Y, but belongs outside the `pi`. So it is Y that must be bound.
type older_but_higher o.
older_but_higher :- pi c\ sigma Y\ (new Y, same Y Z, Y = c).

% That holds even if other variables already end in Y.
type longer_chain o.
longer_chain :- new (Z : t), pi c\ sigma Y\ sigma W\ (new Y, same Y W, same Y Z, Y = c).

% F gets its type at run time, and is first used inside the `pi`.
type typed_late o.
typed_late :- outside 1.
