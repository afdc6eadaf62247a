% Printing, and numerals.

% write X: writes the term X to std_out.
exportdef write A -> o.
write Term :- printterm std_out Term.

% println S: writes the string S and a line break to std_out.
exportdef println string -> o.
println Text :- print Text, nl.

% nl: writes a line break to std_out.
exportdef nl o.
nl :- print "\n".

% parse_int S N: S is the decimal numeral of N, perhaps with a minus. It fails on any other text.
exportdef parse_int string -> int -> o.
parse_int Text N :- size Text > 1, "-" is substring Text 0 1, !, negated_digits Text 1 0 N.
parse_int Text N :- size Text > 0, negated_digits Text 0 0 M, M >= -9223372036854775807, N is ~ M.

% There is one more integer below zero than above.
type negated_digits string -> int -> int -> int -> o.
negated_digits Text I M N :- I >= size Text, !, N = M.
negated_digits Text I M N :-
  Digit is string_to_int (substring Text I 1) - string_to_int "0", Digit >= 0, Digit =< 9,
  M >= (-9223372036854775808 + Digit) div 10,
  Next is M * 10 - Digit, J is I + 1, negated_digits Text J Next N.
