% A puzzle solved with the library: a farmer takes a wolf, a goat and a cabbage over a river, one
% at a time, and must leave none alone with what would eat it.
%
%   lamprey run puzzle.mod
%   lamprey run puzzle.mod -q 'start _S, findall (plan _S 7) Plans'

module puzzle.

kind side, thing, state type.
type near, far                     side.
type wolf, goat, cabbage, nothing  thing.

% Where the farmer is, and what is on the near and on the far side, each in order.
type at     side -> list thing -> list thing -> state.
type start  state -> o.

start (at near [cabbage, goat, wolf] []).

type safe   list thing -> o.
type carry  list thing -> list thing -> thing -> list thing -> list thing -> o.
type cross  state -> thing -> state -> o.

safe Side :- not (member goat Side, (member wolf Side ; member cabbage Side)).

carry From To nothing From To :- safe From.
carry From To Thing Left Arrived :- select Thing From Left, safe Left, sort [Thing | To] Arrived.

cross (at near Near Far) Thing (at far Near1 Far1) :- carry Near Far Thing Near1 Far1.
cross (at far Near Far) Thing (at near Near1 Far1) :- carry Far Near Thing Far1 Near1.

% A plan of at most so many crossings. The states on the way are assumed to be `seen`.
type seen   state -> o.
type plan   state -> int -> list thing -> o.

plan (at far [] _) _ [].
plan State Most [Thing | Rest] :-
  Most > 0, cross State Thing Next, not (seen Next),
  Fewer is Most - 1, seen State => plan Next Fewer Rest.

type main   o.

main :-
  start State, between 1 20 Most, plan State Most Plan, !,
  every (thing\ print "cross with ", write thing, nl) Plan.
