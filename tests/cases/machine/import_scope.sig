sig import_scope.
type by_clause, by_sigma o.
type again int -> o.
