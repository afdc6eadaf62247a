% N answers are gathered, each of which gathers two of its own under an assumption.
% size: 4000
type seen int -> o.
type run int -> o.
run N :- findall (l\ sigma I\ between 1 N I, seen I => seen 0 => findall seen l) L, length L N.
