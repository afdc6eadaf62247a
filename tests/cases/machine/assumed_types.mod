% A type variable that occurs only in an assumed clause is new at each use; a shared one is not.
type p A -> o.
type general, shared, special o.
type pass A -> o.
general :- (pi x\ p x) => (p 1, p "a").
shared :- p X => (p 1, p "a").
special :- (pi x : int \ p x) => p "a".
type q A -> o.
pass X :- q X.
