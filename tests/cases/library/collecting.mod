module collecting.
kind i type.
type a, b i.
type f i -> i -> i.
type lam (i -> i) -> i.
type edge int -> int -> o.
type known i -> o.
edge 1 2.
edge 1 3.
edge 2 3.
