% Finite maps, as AVL trees in the order of compare.

% A map from keys of one type to values of another.
kind dict type -> type -> type.

% A node holds its height.
type dict_leaf dict K V.
type dict_node int -> dict K V -> K -> V -> dict K V -> dict K V.

% empty_map M: M has no key.
exportdef empty_map dict K V -> o.
empty_map dict_leaf.

% insert K V M N: N is M with the value V for the key K, in place of any other.
exportdef insert K -> V -> dict K V -> dict K V -> o.
insert K V dict_leaf N :- !, N = dict_node 1 dict_leaf K V dict_leaf.
insert K V (dict_node H L J W R) N :- order_of K J Order, insert_at Order K V H L J W R N.

type insert_at int -> K -> V -> int -> dict K V -> K -> V -> dict K V -> dict K V -> o.
insert_at 0 K V H L _ _ R (dict_node H L K V R).
insert_at -1 K V _ L J W R N :- insert K V L New, balanced New J W R N.
insert_at 1 K V _ L J W R N :- insert K V R New, balanced L J W New N.

% lookup K M V: M has the value V for the key K.
exportdef lookup K -> dict K V -> V -> o.
lookup _ dict_leaf _ :- !, fail.
lookup K (dict_node _ L J W R) V :- order_of K J Order, lookup_at Order K L W R V.

type lookup_at int -> K -> dict K V -> V -> dict K V -> V -> o.
lookup_at 0 _ _ V _ V.
lookup_at -1 K L _ _ V :- lookup K L V.
lookup_at 1 K _ _ R V :- lookup K R V.

% remove K M N: N is M without the key K, which it need not have.
exportdef remove K -> dict K V -> dict K V -> o.
remove _ dict_leaf N :- !, N = dict_leaf.
remove K (dict_node _ L J W R) N :- order_of K J Order, remove_at Order K L J W R N.

type remove_at int -> K -> dict K V -> K -> V -> dict K V -> dict K V -> o.
remove_at 0 _ L _ _ dict_leaf N :- !, N = L.
remove_at 0 _ L _ _ R N :- least R J W Rest, balanced L J W Rest N.
remove_at -1 K L J W R N :- remove K L New, balanced New J W R N.
remove_at 1 K L J W R N :- remove K R New, balanced L J W New N.

type least dict K V -> K -> V -> dict K V -> o.
least (dict_node _ dict_leaf K V R) K V R :- !.
least (dict_node _ L J W R) K V N :- least L K V Rest, balanced Rest J W R N.

% fold_map P M A B: as fold, with P K V for each key K of M and its value, in order.
exportdef fold_map (K -> V -> B -> B -> o) -> dict K V -> B -> B -> o.
fold_map _ dict_leaf A B :- !, A = B.
fold_map P (dict_node _ L K V R) A D :- fold_map P L A B, P K V B C, fold_map P R C D.

% keys M L: L is the keys of M, in order.
exportdef keys dict K V -> list K -> o.
keys M L :- keys_before M [] L.

type keys_before dict K V -> list K -> list K -> o.
keys_before dict_leaf Rest All :- !, All = Rest.
keys_before (dict_node _ L K _ R) Rest All :- keys_before R Rest Later, keys_before L [K | Later] All.

type height dict K V -> int -> o.
height dict_leaf 0.
height (dict_node H _ _ _ _) H.

% The heights of the two sides differ by at most one in `joined`, and two in `balanced`.
type joined, balanced dict K V -> K -> V -> dict K V -> dict K V -> o.
joined L K V R N :- height L I, height R J, H is (I + J + abs (I - J)) div 2 + 1, N = dict_node H L K V R.
balanced L K V R N :- height L I, height R J, Lean is I - J, turned Lean L K V R N.

type turned int -> dict K V -> K -> V -> dict K V -> dict K V -> o.
turned 2 (dict_node _ A K1 V1 B) K V R N :-
  height A I, height B J, I >= J, !, joined B K V R Right, joined A K1 V1 Right N.
turned 2 (dict_node _ A K1 V1 (dict_node _ B K2 V2 C)) K V R N :-
  !, joined A K1 V1 B Left, joined C K V R Right, joined Left K2 V2 Right N.
turned -2 L K V (dict_node _ B K1 V1 C) N :-
  height B I, height C J, J >= I, !, joined L K V B Left, joined Left K1 V1 C N.
turned -2 L K V (dict_node _ (dict_node _ A K2 V2 B) K1 V1 C) N :-
  !, joined L K V A Left, joined B K1 V1 C Right, joined Left K2 V2 Right N.
turned _ L K V R N :- joined L K V R N.
