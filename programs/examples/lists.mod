% Lists: relations that run in several directions, and predicates as arguments. The library
% has these too; a program that declares a name has its own.
%
%   lamprey run lists.mod -q 'append X Y [1, 2]' --all
%   lamprey run lists.mod -q 'map (x\ y\ y is x * x) [1, 2, 3] Squares'

module lists.

% A is a type variable, so these work on lists of anything.
type append   list A -> list A -> list A -> o.
type member   A -> list A -> o.
type reverse  list A -> list A -> o.

append nil L L.
append (X :: L) M (X :: N) :- append L M N.

% [X | L] is another way to write X :: L, and [] is nil.
member X [X | _].
member X [_ | L] :- member X L.

reverse [] [].
reverse [X | L] R :- reverse L M, append M [X] R.

% A type that ends in o is that of a predicate. An argument may be a name or a λ-term.
type map      (A -> B -> o) -> list A -> list B -> o.
type filter   (A -> o) -> list A -> list A -> o.

map _ [] [].
map P [X | L] [Y | M] :- P X Y, map P L M.

filter _ [] [].
filter P [X | L] [X | M] :- P X, !, filter P L M.
filter P [_ | L] M :- filter P L M.

type show     string -> A -> o.
type main     o.

show Label X :- print Label, print ": ", write X, nl.

main :-
  append [1, 2] [3] Joined, show "[1, 2] and [3] joined" Joined,
  append Front [3] [1, 2, 3], show "what comes before [3] in [1, 2, 3]" Front,
  map reverse [[1, 2], [3, 4]] Reversed, show "each of [[1, 2], [3, 4]] reversed" Reversed,
  filter (x\ 0 is x mod 2) [1, 2, 3, 4] Even, show "the even ones of [1, 2, 3, 4]" Even.
