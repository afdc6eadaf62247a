% What is printed reads back.
kind i type.
type c int -> i.
type back A -> o.
back X :- term_to_string X S, T is S ^ ".", string_to_term T X.
