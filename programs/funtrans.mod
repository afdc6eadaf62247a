% Transformations of functional programs by higher-order matching.
%
% Each transformation is a pair of templates. Their variables are applied to terms that are not
% bound names, such as `fst p` or a whole redex, so matching lies outside the pattern fragment and
% needs Huet's search. Every result is checked by evaluating it beside the original program.
%
%   run N    does N rounds of transformations
%   tail_recursive "gcd" F, curry F G

module funtrans.

kind exp, register, command  type.

type num                        int -> exp.
type add, sub, mul, rem, pair   exp -> exp -> exp.
type fst, snd                   exp -> exp.
type ifzero                     exp -> exp -> exp -> exp.
type app                        exp -> exp -> exp.
type lam, fix                   (exp -> exp) -> exp.

% The imperative part, which only the translation to loops makes.
type block                      list command -> exp.
type get                        register -> exp.
type var                        exp -> (register -> list command) -> command.
type set                        register -> exp -> command.
type until_zero                 exp -> list command -> command.
type result                     exp -> command.

% ---- Evaluation, by value -----------------------------------------------------------------------

type eval       exp -> exp -> o.
type choose     int -> exp -> exp -> exp -> o.
type perform    list command -> exp -> o.
type holds      register -> exp -> o.   % only assumed; the latest assignment is found first
type append     list A -> list A -> list A -> o.

eval (num N) (num N).
eval (add A B) (num N) :- eval A (num X), eval B (num Y), N is X + Y.
eval (sub A B) (num N) :- eval A (num X), eval B (num Y), N is X - Y.
eval (mul A B) (num N) :- eval A (num X), eval B (num Y), N is X * Y.
eval (rem A B) (num N) :- eval A (num X), eval B (num Y), N is X mod Y.
eval (pair A B) (pair U V) :- eval A U, eval B V.
eval (fst P) U :- eval P (pair U _).
eval (snd P) V :- eval P (pair _ V).
eval (ifzero T A B) V :- eval T (num N), choose N A B E, eval E V.
eval (app F A) V :- eval F (lam Body), eval A U, eval (Body U) V.
eval (lam Body) (lam Body).
eval (fix Body) V :- eval (Body (fix Body)) V.
eval (block Cs) V :- perform Cs V.
eval (get R) V :- holds R U, !, V = U.

choose 0 A _ A :- !.
choose _ _ B B.

perform [var E Scope | Rest] V :-
  eval E U, pi r\ sigma Cs\ append (Scope r) Rest Cs, holds r U => perform Cs V.
perform [set R E | Rest] V :- eval E U, holds R U => perform Rest V.
perform [until_zero T _ | Rest] V :- eval T (num 0), !, perform Rest V.
perform [until_zero T Body | Rest] V :- append Body [until_zero T Body | Rest] Cs, perform Cs V.
perform [result E | _] V :- eval E V.

append [] Ys Ys.
append [X | Xs] Ys [X | Zs] :- append Xs Ys Zs.

% ---- The transformations ------------------------------------------------------------------------

type accumulator, curry, iterate  exp -> exp -> o.
type associative                  (exp -> exp -> exp) -> o.

% Linear recursion to tail recursion, on a pair of the argument and the result so far.
accumulator
    (fix f\ lam x\ ifzero (Test x) Base (Op (Term x) (app f (Next x))))
    (fix g\ lam p\ ifzero (Test (fst p)) (Op (snd p) Base)
                          (app g (pair (Next (fst p)) (Op (snd p) (Term (fst p))))))
    :- associative Op.

associative add.
associative mul.

% A function on pairs to one that takes two arguments in turn. The match succeeds only if the pair
% is used through fst and snd alone, and every recursive call is on an explicit pair.
curry (fix f\ lam p\ Body (fst p) (snd p) (a\ b\ app f (pair a b)))
      (fix g\ lam x\ lam y\ Body x y (a\ b\ app (app g a) b)).

% Tail recursion on a pair to a loop over two registers.
iterate
    (fix f\ lam p\ ifzero (Test (fst p) (snd p)) (Answer (fst p) (snd p))
                          (app f (pair (First (fst p) (snd p)) (Second (fst p) (snd p)))))
    (lam p\ block [var (fst p) x\ [var (snd p) y\ [
       until_zero (Test (get x) (get y)) [
         var (First (get x) (get y)) t\ [set y (Second (get x) (get y)), set x (get t)]],
       result (Answer (get x) (get y))]]]).

% Partial evaluation of a curried function whose first argument is known and decides every test.
type specialise   exp -> int -> exp -> o.
type simplify     exp -> exp -> o.
type rewrite      exp -> exp -> o.
type occurs       exp -> exp -> (exp -> exp) -> o.

specialise F N (lam Residual) :- pi y\ simplify (app (app F (num N)) y) (Residual y).

simplify E Simple :- rewrite E E1, !, simplify E1 Simple.
simplify E E.

% Matching finds the redex and its context. A call is unfolded only when nothing else is left.
rewrite E (C (num N)) :- occurs (sub (num X) (num Y)) E C, N is X - Y.
rewrite E (C Branch) :- occurs (ifzero (num N) A B) E C, choose N A B Branch.
rewrite E (C (Body (fix F) (num N) A)) :-
  occurs (app (app (fix F) (num N)) A) E C, F = (f\ lam x\ lam y\ Body f x y).

% occurs Part Whole Context: the context must use its hole.
occurs Part Whole C :- C Part = Whole, not (C = (hole\ _)).

% ---- The programs -------------------------------------------------------------------------------

type linear_recursive, tail_recursive  string -> exp -> o.

linear_recursive "factorial" (fix f\ lam n\ ifzero n (num 1) (mul n (app f (sub n (num 1))))).
linear_recursive "squares"
  (fix f\ lam n\ ifzero n (num 0) (add (mul n n) (app f (sub n (num 1))))).
linear_recursive "alternating"
  (fix f\ lam n\ ifzero n (num 0) (sub n (app f (sub n (num 1))))).

tail_recursive "gcd"
  (fix f\ lam p\ ifzero (snd p) (fst p) (app f (pair (snd p) (rem (fst p) (snd p))))).
tail_recursive "horner"
  (fix f\ lam p\ ifzero (fst p) (snd p)
                        (app f (pair (sub (fst p) (num 1)) (add (mul (snd p) (num 3)) (fst p))))).

type power  exp -> o.

power (fix f\ lam p\ ifzero (fst p) (num 1)
                            (mul (snd p) (app f (pair (sub (fst p) (num 1)) (snd p))))).

% ---- The workload -------------------------------------------------------------------------------

% Each check takes a program and its arguments, and gives the value on which all versions agree.
type same               exp -> int -> o.
type check_accumulator  string -> int -> int -> int -> o.
type check_loop         exp -> int -> int -> int -> o.
type check_specialised  exp -> int -> int -> int -> o.

same E N :- eval E V, !, V = num N.

check_accumulator Name Unit X N :-
  linear_recursive Name F, accumulator F G, !,
  same (app F (num X)) N, check_loop G X Unit N, check_specialised G X Unit N.

check_loop F X Y N :-
  curry F Curried, iterate F Loop, !, Both = pair (num X) (num Y),
  same (app F Both) N, same (app (app Curried (num X)) (num Y)) N, same (app Loop Both) N.

% No recursion may be left in the residual program.
check_specialised F X Y N :-
  curry F Curried, specialise Curried X Residual, !, not (occurs (fix _) Residual _),
  same (app F (pair (num X) (num Y))) N, same (app Residual (num Y)) N.

type round    int -> int -> o.
type rounds   int -> int -> int -> o.
type run      int -> o.
type main     o.

% The arguments cycle, so that the work grows in step with the number of rounds.
round I Sum :-
  X is 2 + I mod 5, Y is 2 + I mod 7, Big is 84 * X, Small is 30 * Y,
  check_accumulator "factorial" 1 X A,
  check_accumulator "squares" 0 X B,
  tail_recursive "gcd" Gcd, check_loop Gcd Big Small C,
  tail_recursive "horner" Horner, check_loop Horner X Y D, check_specialised Horner X Y D,
  power Power, check_specialised Power X Y E,
  % Subtraction is not associative, and the recursive call of power is not its last act.
  linear_recursive "alternating" Alternating, not (accumulator Alternating _),
  not (iterate Power _),
  Sum is A + B + C + D + E.

rounds 0 Sum Sum :- !.
rounds N Sofar Sum :- M is N - 1, round M S, !, More is Sofar + S, rounds M More Sum.

run N :-
  N >= 1, rounds N 0 Sum,
  Line is "funtrans: rounds " ^ int_to_string N ^ ", sum of results " ^ int_to_string Sum ^ "\n",
  print Line.

main :- run 2.
