% A depth-first search of a graph of facts, which assumes each node that it has seen.
% size: 2000
% repeat: edge (node {i}) (node 0). link {i}.
kind place type.
type node int -> place.
type edge place -> place -> o.
type seen place -> o.
type link, run int -> o.
type visit list place -> int -> int -> o.
type next place -> list place -> list place -> o.
next (node I) L [node J, T | L] :- J is I + 1, link J, edge (node J) T, !.
next _ L L.
visit [] N N.
visit [P | L] A N :- seen P, !, visit L A N.
visit [P | L] A N :- B is A + 1, next P L K, (seen P => visit K B N).
run N :- visit [node 0] 0 K, K is N + 1.
