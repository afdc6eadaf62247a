% G is bound to a function that returns V. From then on a term holds V, which needs the occurs check.
accumulate terms.

% V comes first.
type on_the_left o.
on_the_left :- new V, new G, (pi d\ same V (G d)), wrap (G a) V.

% V comes second.
type on_the_right o.
on_the_right :- new V, new G, (pi d\ same (G d) V), wrap (G a) V.
