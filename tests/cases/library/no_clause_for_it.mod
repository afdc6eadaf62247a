module no_clause_for_it.
append _ _ nil.
