% What fails on an unbound variable, or cuts, must wait for Huet's search.
accumulate terms.
type head_of t -> string -> o.
head_of (f _) "f" :- !.
head_of _ "other".
type differs t -> o.
differs T :- not (T = f a).
