% The private constants of an imported module are made after the variables of the clause.
module import_scope.
import lib_token.
by_clause :- issue T.
by_sigma :- sigma T\ issue T.
again 0 :- sigma T\ issue T.
again N :- N > 0, M is N - 1, again M.
