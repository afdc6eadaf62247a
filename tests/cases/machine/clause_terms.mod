% Clauses that are only known at run time, in all their shapes.
type p, q int -> o.
type suppose o -> o -> o.
p 0.
suppose D G :- D => G.
