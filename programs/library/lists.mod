% Lists.

% append L M N: N is L followed by M.
exportdef append list A -> list A -> list A -> o.
append [] M M.
append [X | L] M [X | N] :- append L M N.

% member X L: X is each element of L.
exportdef member A -> list A -> o.
member X [Y | L] :- first_or_later L Y X.

% The rest comes first, so that the last element leaves no choice.
type first_or_later list A -> A -> A -> o.
first_or_later _ X X.
first_or_later [Y | L] _ X :- first_or_later L Y X.

% length L N: L has N elements. Either may be unknown.
exportdef length list A -> int -> o.
length L N :- is_flexible N, !, count_from L 0 N.
length L N :- M is N, M >= 0, of_length M L.

type count_from list A -> int -> int -> o.
count_from [] N N.
count_from [_ | L] M N :- K is M + 1, count_from L K N.

type of_length int -> list A -> o.
of_length 0 L :- !, L = [].
of_length N [_ | L] :- M is N - 1, of_length M L.

% reverse L M: M is L backwards.
exportdef reverse list A -> list A -> o.
reverse L M :- reverse_onto L [] M M.

% The last argument ends the search when only M is known.
type reverse_onto list A -> list A -> list A -> list A -> o.
reverse_onto [] M M [].
reverse_onto [X | L] Done M [_ | Bound] :- reverse_onto L [X | Done] M Bound.

% flatten Ls L: L is the lists of Ls, one after another.
exportdef flatten list (list A) -> list A -> o.
flatten [] [].
flatten [L | Ls] M :- append L Rest M, flatten Ls Rest.

% nth N L X: X is the element of L at position N, from 0. N may be unknown.
exportdef nth int -> list A -> A -> o.
nth N L X :- is_flexible N, !, position_from L 0 X N.
nth N L X :- drop N L [X | _].

type position_from list A -> int -> A -> int -> o.
position_from [X | _] N X N.
position_from [_ | L] M X N :- K is M + 1, position_from L K X N.

% last L X: X is the last element of L.
exportdef last list A -> A -> o.
last [X] X.
last [_, Y | L] X :- last [Y | L] X.

% take N L M: M is the first N elements of L, which has at least so many.
exportdef take int -> list A -> list A -> o.
take N L M :- K is N, K >= 0, of_length K M, append M _ L.

% drop N L M: M is L without its first N elements.
exportdef drop int -> list A -> list A -> o.
drop N [_ | L] M :- N > 0, !, K is N - 1, drop K L M.
drop N L L :- 0 is N.

% select X L M: M is L without one occurrence of X.
exportdef select A -> list A -> list A -> o.
select X [X | L] L.
select X [Y | L] [Y | M] :- select X L M.

% permutation L M: M is L in each order.
exportdef permutation list A -> list A -> o.
permutation L M :- same_length L M, arranged M L.

type same_length, arranged list A -> list A -> o.
same_length [] [].
same_length [_ | L] [_ | M] :- same_length L M.
arranged [] [].
arranged [X | M] L :- select X L Rest, arranged M Rest.

% sum_list L N: N is the sum of L.
exportdef sum_list list int -> int -> o.
sum_list L N :- fold (x\ a\ b\ b is a + x) L 0 N.

% map P L M: P X Y holds for each X of L and the Y at its place in M.
exportdef map (A -> B -> o) -> list A -> list B -> o.
map _ [] [].
map P [X | L] [Y | M] :- P X Y, map P L M.

% filter P L M: M is the elements X of L for which P X holds.
exportdef filter (A -> o) -> list A -> list A -> o.
filter _ [] [].
filter P [X | L] M :- solve (P X), !, M = [X | Rest], filter P L Rest.
filter P [_ | L] M :- filter P L M.

% fold P L A B: P X takes A to the next value for each X of L, from the left; B is the last.
exportdef fold (A -> B -> B -> o) -> list A -> B -> B -> o.
fold _ [] A A.
fold P [X | L] A C :- P X A B, fold P L B C.

% every P L: P X holds for each X of L.
exportdef every (A -> o) -> list A -> o.
every _ [].
every P [X | L] :- P X, every P L.
