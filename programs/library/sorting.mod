% The order of terms, and merge sort.

% compare X Y N: N is -1, 0 or 1 as X comes before Y, equals it, or comes after it.
exportdef compare A -> A -> int -> o.
compare X Y N :- order_of X Y N.

% msort L M: M is L in the order of compare.
exportdef msort list A -> list A -> o.
msort L M :- sort_with order_of L M.

% sort L M: as msort, but without duplicates.
exportdef sort list A -> list A -> o.
sort L M :- msort L Sorted, distinct Sorted M.

type distinct list A -> list A -> o.
distinct [] [].
distinct [X, Y | L] M :- order_of X Y 0, !, distinct [Y | L] M.
distinct [X | L] [X | M] :- distinct L M.

% sort_with P L M: M is L in the order of P, which answers as compare does. Equals keep their order.
exportdef sort_with (A -> A -> int -> o) -> list A -> list A -> o.
sort_with P L M :- singletons L Runs, merge_all Runs P Sorted, M = Sorted.

type singletons list A -> list (list A) -> o.
singletons [] [].
singletons [X | L] [[X] | Runs] :- singletons L Runs.

type merge_all list (list A) -> (A -> A -> int -> o) -> list A -> o.
merge_all [] _ [].
merge_all [L] _ L :- !.
merge_all [L | Runs] P M :- merge_pairs [L | Runs] P Fewer, merge_all Fewer P M.

type merge_pairs list (list A) -> (A -> A -> int -> o) -> list (list A) -> o.
merge_pairs [L, M | Runs] P [N | Fewer] :- !, merge L M P N, merge_pairs Runs P Fewer.
merge_pairs Runs _ Runs.

type merge list A -> list A -> (A -> A -> int -> o) -> list A -> o.
merge [] M _ M :- !.
merge L [] _ L :- !.
merge [X | L] [Y | M] P N :- P X Y Order, !, merge_next Order X L Y M P N.

type merge_next int -> A -> list A -> A -> list A -> (A -> A -> int -> o) -> list A -> o.
merge_next Order X L Y M P N :- Order =< 0, !, N = [X | Rest], merge L [Y | M] P Rest.
merge_next _ X L Y M P [Y | Rest] :- merge [X | L] M P Rest.
