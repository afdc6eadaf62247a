% Principal type schemes for ML, with polymorphic let.
%
% The quantifiers of a scheme are meta-level abstractions, and a type variable is a `pi` constant,
% never a logic variable. So unification of types is programmed here, occurs check included. The
% program is in the Lλ style: it opens binders with new constants, analyses what is left in a
% first-order way, and abstracts the constants out again when it generalises.
%
%   run N    infers and checks the schemes of N rounds of programs
%   principal (let (fn x\ x) id\ pair @ (id @ num 1) @ id) Scheme

module typeinf.

kind exp, ty, scheme  type.

type num                                      int -> exp.
type @                                        exp -> exp -> exp.
type fn, fix                                  (exp -> exp) -> exp.
type let                                      exp -> (exp -> exp) -> exp.
type if                                       exp -> exp -> exp -> exp.
type yes, no, plus, less, pair, fst, snd      exp.
type empty, cons, null, head, tail            exp.
infixl @ 170.

type integer, boolean   ty.
type seq                ty -> ty.
type -->, **            ty -> ty -> ty.
infixr --> 150.
infixr ** 160.

type mono               ty -> scheme.
type all                (ty -> scheme) -> scheme.

% The schemes of the constants. Those of bound variables are assumed.
type declared  exp -> scheme -> o.

declared (num _) (mono integer).
declared yes (mono boolean).
declared no (mono boolean).
declared plus (mono (integer --> integer --> integer)).
declared less (mono (integer --> integer --> boolean)).
declared pair (all a\ all b\ mono (a --> b --> a ** b)).
declared fst (all a\ all b\ mono (a ** b --> a)).
declared snd (all a\ all b\ mono (a ** b --> b)).
declared empty (all a\ mono (seq a)).
declared cons (all a\ mono (a --> seq a --> seq a)).
declared null (all a\ mono (seq a --> boolean)).
declared head (all a\ mono (seq a --> a)).
declared tail (all a\ mono (seq a --> seq a)).

% ---- Types under a substitution -----------------------------------------------------------------

% The substitution is the set of assumed `stands_for` clauses.
type stands_for   ty -> ty -> o.

type member       A -> list A -> o.
type constructed  ty -> list ty -> o.
type variable     ty -> o.
type resolve      ty -> ty -> o.
type variables    list ty -> list ty -> list ty -> o.
type append       list A -> list A -> list A -> o.

member X [X | _] :- !.
member X [_ | Xs] :- member X Xs.

append [] Ys Ys.
append [X | Xs] Ys [X | Zs] :- append Xs Ys Zs.

% The arguments of a type that is not a variable.
constructed integer [].
constructed boolean [].
constructed (seq A) [A].
constructed (A --> B) [A, B].
constructed (A ** B) [A, B].

variable T :- not (constructed T _).

% Applies the substitution at the root.
resolve T R :- variable T, stands_for T U, !, resolve U R.
resolve T T.

% variables Types Known All: adds the free variables of the types to Known, the latest first.
variables [] Vs Vs.
variables [T | Ts] Known All :-
  resolve T R,
  (constructed R Args, variables Args Known More ;
   member R Known, More = Known ;
   More = [R | Known]), !,
  variables Ts More All.

% ---- Generalisation -----------------------------------------------------------------------------

type generalise   list ty -> ty -> scheme -> o.
type difference   list ty -> list ty -> list ty -> list ty -> o.
type quantify     list ty -> ty -> scheme -> o.
type copy, copy_resolved  ty -> ty -> o.
type renamed      ty -> ty -> o.        % only assumed

% generalise Context T Scheme: quantifies the variables of T that are not in the context, in the
% order in which they first occur. Equal schemes are therefore equal terms.
generalise Context T Scheme :-
  variables Context [] Fixed, variables [T] [] Vs, difference Vs Fixed [] Generic,
  quantify Generic T Scheme.

difference [] _ Ds Ds.
difference [V | Vs] Fixed Sofar Ds :- member V Fixed, !, difference Vs Fixed Sofar Ds.
difference [V | Vs] Fixed Sofar Ds :- difference Vs Fixed [V | Sofar] Ds.

quantify [] T (mono U) :- copy T U.
quantify [V | Vs] T (all S) :- pi a\ renamed V a => quantify Vs T (S a).

copy T U :- resolve T R, copy_resolved R U.

copy_resolved (seq A) (seq C) :- !, copy A C.
copy_resolved (A --> B) (C --> D) :- !, copy A C, copy B D.
copy_resolved (A ** B) (C ** D) :- !, copy A C, copy B D.
copy_resolved V A :- renamed V A, !.
copy_resolved T T.

% ---- Inference ----------------------------------------------------------------------------------

% A new type variable, or a binding for one, must stay in scope for all the work that follows. So
% that work is kept as a list of tasks, and each task ends by calling `work` on the rest. A context
% lists the types of the variables that fn and fix have bound.
kind task       type.
type has        exp -> list ty -> ty -> task.               % expression, context, type
type instance   scheme -> ty -> task.
type equal      ty -> ty -> task.
type bind_let   ty -> (exp -> exp) -> list ty -> ty -> task.
type answer     ty -> task.

type principal  exp -> scheme -> o.
type work       list task -> scheme -> o.
type infer      exp -> list ty -> ty -> list task -> scheme -> o.
type unify      ty -> ty -> list task -> scheme -> o.
type bind       ty -> ty -> list task -> scheme -> o.

principal E Scheme :- pi a\ work [has E [] a, answer a] Scheme.

work [has E Context T | Rest] S :- infer E Context T Rest S.
work [instance (all Body) T | Rest] S :- pi a\ work [instance (Body a) T | Rest] S.
work [instance (mono U) T | Rest] S :- work [equal T U | Rest] S.
work [equal T U | Rest] S :- resolve T A, resolve U B, unify A B Rest S.
work [bind_let U Body Context T | Rest] S :-
  generalise Context U Scheme, pi x\ declared x Scheme => infer (Body x) Context T Rest S.
work [answer T] S :- generalise [] T S.

infer (F @ A) Context T Rest S :- !, pi a\ infer F Context (a --> T) [has A Context a | Rest] S.
infer (fn Body) Context T Rest S :- !,
  pi a\ pi b\ pi x\ declared x (mono a) =>
    work [equal T (a --> b), has (Body x) [a | Context] b | Rest] S.
infer (fix Body) Context T Rest S :- !,
  pi x\ declared x (mono T) => infer (Body x) [T | Context] T Rest S.
infer (let E Body) Context T Rest S :- !,
  pi a\ infer E Context a [bind_let a Body Context T | Rest] S.
infer (if Test A B) Context T Rest S :- !,
  infer Test Context boolean [has A Context T, has B Context T | Rest] S.
infer X _ T Rest S :- declared X Scheme, !, work [instance Scheme T | Rest] S.

% Both types are resolved.
unify T T Rest S :- !, work Rest S.
unify V T Rest S :- variable V, !, bind V T Rest S.
unify T V Rest S :- variable V, !, bind V T Rest S.
unify (seq A) (seq B) Rest S :- work [equal A B | Rest] S.
unify (A --> B) (C --> D) Rest S :- work [equal A C, equal B D | Rest] S.
unify (A ** B) (C ** D) Rest S :- work [equal A C, equal B D | Rest] S.

bind V T Rest S :- variables [T] [] Vs, not (member V Vs), stands_for V T => work Rest S.

% ---- Programs, and the schemes that they must have ----------------------------------------------

% with_library Client Program: the client is given compose, foldr, map, append and filter.
type with_library   (exp -> exp -> exp -> exp -> exp -> exp) -> exp -> o.

with_library Client
  (let (fn f\ fn g\ fn x\ f @ (g @ x)) compose\
   let (fn f\ fn z\ fix go\ fn l\ if (null @ l) z (f @ (head @ l) @ (go @ (tail @ l)))) foldr\
   let (fn f\ foldr @ (compose @ cons @ f) @ empty) map\
   let (fn l\ fn m\ foldr @ cons @ m @ l) append\
   let (fn p\ foldr @ (fn x\ fn l\ if (p @ x) (cons @ x @ l) l) @ empty) filter\
   Client compose foldr map append filter).

% example I Program Scheme
type example  int -> exp -> scheme -> o.

example 1 (fn x\ fn y\ fn z\ x @ z @ (y @ z))
  (all a\ all b\ all c\ mono ((a --> b --> c) --> (a --> b) --> a --> c)).
example 2 (let (fn x\ x) id\ pair @ (id @ num 1) @ (id @ id @ yes)) (mono (integer ** boolean)).
example 3 (fn x\ let (fn y\ pair @ x @ y) tag\ pair @ (tag @ num 0) @ (tag @ no))
  (all a\ mono (a --> (a ** integer) ** a ** boolean)).
example 4 (fix zip\ fn l\ fn m\
    if (null @ l) empty (cons @ (pair @ (head @ l) @ (head @ m)) @ (zip @ (tail @ l) @ (tail @ m))))
  (all a\ all b\ mono (seq a --> seq b --> seq (a ** b))).
example 5 (let (fn f\ fn p\ f @ (fst @ p) @ (snd @ p)) uncurry\
           let (fn f\ fn x\ fn y\ f @ y @ x) flip\ uncurry @ (flip @ pair))
  (all a\ all b\ mono (a ** b --> b ** a)).
example 6 P (all a\ all b\ mono ((a --> seq b) --> seq a --> seq b)) :-
  with_library (compose\ foldr\ map\ append\ filter\
    fn f\ compose @ (foldr @ append @ empty) @ (map @ f)) P.
example 7 P (all a\ mono ((a --> a --> boolean) --> seq a --> seq a)) :-
  with_library (compose\ foldr\ map\ append\ filter\
    let (fn b\ if b no yes) negate\
    fn before\ fix sort\ fn l\ if (null @ l) l
      (let (before @ (head @ l)) later\
       append @ (sort @ (filter @ (compose @ negate @ later) @ (tail @ l)))
              @ (cons @ (head @ l) @ (sort @ (filter @ later @ (tail @ l)))))) P.
example 8 P (all a\ mono (seq (seq a) --> integer ** seq integer)) :-
  with_library (compose\ foldr\ map\ append\ filter\
    let (foldr @ (fn x\ plus @ num 1) @ num 0) length\
    fn l\ pair @ (length @ l) @ (filter @ (less @ num 0) @ (map @ length @ l))) P.

% Programs with no type.
type ill_typed  list exp -> o.

ill_typed [
  (fn x\ x @ x),
  (fn id\ pair @ (id @ num 1) @ (id @ yes)),
  (fn f\ let (fn x\ f @ x) g\ pair @ (g @ num 1) @ (g @ yes)),
  (fix f\ fn x\ f @ (cons @ x @ empty)),
  if (num 0) yes no,
  P] :-
  with_library (compose\ foldr\ map\ append\ filter\ filter @ (plus @ num 1)) P.

% tower N F A Program T: N nested lets, each of which pairs the function before it with itself at
% two types. If F has type a --> A a, the program has type a --> T a.
type tower  int -> exp -> (ty -> ty) -> exp -> (ty -> ty) -> o.

tower 0 F A F A :- !.
tower N F A (let (fn x\ pair @ (F @ x) @ (F @ (cons @ x @ empty))) Body) T :-
  M is N - 1, pi g\ tower M g (a\ A a ** A (seq a)) (Body g) T.

% ---- The workload -------------------------------------------------------------------------------

% Programs typed, programs refused, and the symbols in the schemes that were inferred.
kind totals     type.
type totals     int -> int -> int -> totals.

type symbols    scheme -> int -> o.
type measure    list ty -> int -> int -> o.
type accept     exp -> scheme -> totals -> totals -> o.
type examples   int -> totals -> totals -> o.
type refuse     list exp -> totals -> totals -> o.
type rounds     int -> totals -> totals -> o.
type run        int -> o.
type main       o.

symbols (all Body) N :- (pi a\ symbols (Body a) M), N is M + 1.
symbols (mono T) N :- measure [T] 0 N.

measure [] N N.
measure [T | Ts] Sofar N :-
  More is Sofar + 1, (constructed T Args, append Args Ts Us ; Us = Ts), !, measure Us More N.

accept E Expected (totals T0 R S0) (totals T R S) :-
  principal E Scheme, !, Scheme = Expected, symbols Scheme N, T is T0 + 1, S is S0 + N.

examples I T0 T :- example I E Scheme, !, accept E Scheme T0 T1, J is I + 1, examples J T1 T.
examples _ T T.

refuse [] T T.
refuse [E | Es] (totals T R0 S) Totals :-
  not (principal E _), R is R0 + 1, refuse Es (totals T R S) Totals.

% The height of the tower cycles, so that the work grows in step with the number of rounds.
rounds 0 T T :- !.
rounds N T0 T :-
  examples 1 T0 T1, ill_typed Es, refuse Es T1 T2,
  Height is 1 + N mod 4, tower Height (fn x\ x) (a\ a) E Result,
  accept E (all a\ mono (a --> Result a)) T2 T3, !,
  M is N - 1, rounds M T3 T.

run N :-
  N >= 1, rounds N (totals 0 0 0) (totals Typed Refused Symbols),
  Line is "typeinf: typed " ^ int_to_string Typed ^ ", refused " ^ int_to_string Refused
    ^ ", symbols in schemes " ^ int_to_string Symbols ^ "\n",
  print Line.

main :- run 125.
