% Control, and questions about terms.

% findall P L: L has a copy of each X for which P X holds, in order, with new variables.
exportdef findall (A -> o) -> list A -> o.
findall P L :- begin_answers, share_ground P, (P X, keep_answer X, fail ; take_answers L).

% once G: G holds; only its first answer counts.
exportdef once o -> o.
once G :- solve G, !.

% if C T E: T if C holds, with the first answer of C; else E.
exportdef if o -> o -> o -> o.
if C T _ :- solve C, !, T.
if _ _ E :- E.

% forall C G: G holds for each answer of C. It binds nothing.
exportdef forall o -> o -> o.
forall C G :- not (solve C, not G).

% between Low High N: N is each integer from Low to High.
exportdef between int -> int -> int -> o.
between Low High N :- is_flexible N, !, L is Low, H is High, L =< H, count_up L H N.
between Low High N :- Low =< N, N =< High.

type count_up int -> int -> int -> o.
count_up High High N :- !, N = High.
count_up Low _ Low.
count_up Low High N :- Next is Low + 1, count_up Next High N.

% var X: X is an unbound variable, perhaps applied.
exportdef var A -> o.
var X :- is_flexible X.

% ground X: X holds no unbound variable.
exportdef ground A -> o.
ground X :- is_ground X.

% copy_term X Y: Y is a copy of X, with new variables.
exportdef copy_term A -> A -> o.
copy_term X Y :- begin_answers, share_ground X, keep_answer X, take_answers [Y].
