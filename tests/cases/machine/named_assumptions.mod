% Clauses that are assumed about a `pi` constant are found by that constant alone, until one is not.
kind i type.
type a i.
type f i -> i.
type p, q i -> int -> o.
type warm o.
p (f _) 0.
p a _ :- fail.
q _ 0.
warm :- pi x\ p x 9 => q x 9 => (p x 9, q x 9).
