% The query's variables may not see `hidden`, even at the head of a term whose other parts they may see.
module private.
accumulate terms.
type hidden t -> t.

by_head (hidden _).
by_walk X :- same X (hidden _).
by_ground_term X :- same X (hidden a).
by_kept_mark X :- same a A, nest 500 (hidden A) (t\ (held t, fail ; same X t)).
