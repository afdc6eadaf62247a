module data.
kind i type.
type a, b i.
type f i -> i -> i.
type lam (i -> i) -> i.
type map_of list int -> dict int int -> o.
map_of Keys Map :- empty_map E, fold (k\ m\ n\ sigma V\ V is k * k, insert k V m n) Keys E Map.
