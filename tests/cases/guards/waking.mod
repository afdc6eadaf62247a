% A head that writes a structure for a variable wakes the pairs that wait on it.
accumulate terms.
type is_g_a (t -> t) -> o.
is_g_a (g a).
