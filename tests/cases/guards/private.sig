sig private.
kind t type.
type a t.
type f t -> t.
type by_head, by_walk, by_ground_term, by_kept_mark t -> o.
