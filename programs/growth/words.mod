% A text is cut into words, which a grammar parses with a choice left at each, and prints again.
% size: 2000
type text int -> string -> o.
type words string -> int -> list string -> o.
type phrase list string -> list string -> int -> o.
type run int -> o.
text 0 "" :- !.
text N S :- 0 is N mod 2, !, H is N div 2, text H T, S is T ^ T.
text N S :- M is N - 1, text M T, S is T ^ "ab ".
words S I [] :- I >= size S, !.
words S I [W | L] :- W is substring S I 2, J is I + 3, words S J L.
phrase ["ab" | L] K N :- phrase L K M, N is M + 1.
phrase L L 0.
run N :- text N S, words S 0 L, phrase L [] N, term_to_string L _.
