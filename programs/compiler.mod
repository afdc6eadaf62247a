% A compiler for a small imperative language with objects, and a machine that runs its code.
%
%   text -> tokens -> parse tree -> abstract syntax -> continuation-passing form -> code -> output
%
% The abstract syntax and the continuation-passing form are higher-order: each binder of theirs is
% a λ. The passes over them are in the Lλ style: open a binder with a `pi` constant, say what the
% constant stands for with `=>`, work on the body, and abstract the constant out of the result.
%
% The source language:
%
%   statement ::= var x = e; | x = e; | print e; | return e; | e; | while e { statement* }
%               | if e { statement* } [else { statement* }] | class C { member* }
%   member    ::= field x; | method m(x, ...) { statement* }
%   e         ::= number | x | this | new C | e.m(e, ...) | (e) | e op e
%
% A name is in scope from its declaration to the end of its block. A method sees its parameters,
% its locals, the fields above it and the classes, but no variable of the main program. Fields
% start at 0, and the class of the receiver decides at run time which method a call reaches.
%
%   run N                     compiles, runs and checks one fixed and N generated programs
%   run_sized Target Nodes    does so for one program of about Target nodes of abstract syntax
%   execute "print 6 * 7;" Output

module compiler.

% ---- Lists and tables ---------------------------------------------------------------------------

type member   A -> list A -> o.
type reverse  list A -> list A -> list A -> o.
type nth      int -> list A -> A -> o.

member X [X | _].
member X [_ | Xs] :- member X Xs.

reverse [] Ys Ys.
reverse [X | Xs] Ys Zs :- reverse Xs [X | Ys] Zs.

nth 0 [X | _] X :- !.
nth N [_ | Xs] X :- M is N - 1, nth M Xs X.

% A table is indexed from 0. The root has index 0; odd indices lie to the left, even to the right.
kind table    type -> type.
type empty    table A.
type node     A -> table A -> table A -> table A.

type get      int -> table A -> A -> o.
type put      int -> int -> table int -> table int -> o.
type tabulate list A -> table A -> o.
type deal     list A -> list A -> list A -> o.

get 0 (node X _ _) X :- !.
get I (node _ L _) X :- 1 is I mod 2, !, J is I div 2, get J L X.
get I (node _ _ R) X :- J is I div 2 - 1, get J R X.

put I X empty T :- !, put I X (node 0 empty empty) T.
put 0 X (node _ L R) (node X L R) :- !.
put I X (node Y L R) T :- 1 is I mod 2, !, J is I div 2, put J X L L1, T = node Y L1 R.
put I X (node Y L R) T :- J is I div 2 - 1, put J X R R1, T = node Y L R1.

tabulate [] empty.
tabulate [X | Xs] (node X L R) :- deal Xs Odd Even, tabulate Odd L, tabulate Even R.

deal [] [] [].
deal [X | Xs] [X | Ys] Zs :- deal Xs Zs Ys.

% ---- Text to tokens -----------------------------------------------------------------------------

% The symbols of the grammar. The first four are tokens; the parser makes the others.
kind symbol       type.
type key, name    string -> symbol.
type number       int -> symbol.
type end_of_text  symbol.

type tokenise      string -> list symbol -> o.
type tokens        in_stream -> list symbol -> o.
type token         string -> in_stream -> symbol -> o.
type digits        in_stream -> int -> int -> o.
type word          in_stream -> string -> string -> o.
type next          in_stream -> (string -> o) -> string -> o.
type blank, digit, letter, alphanumeric, keyword  string -> o.

tokenise Text Tokens :- open_string Text In, tokens In Tokens, close_in In.

tokens In [end_of_text] :- eof In, !.
tokens In Ts :- next In blank _, !, tokens In Ts.
tokens In [T | Ts] :- input In 1 C, token C In T, !, tokens In Ts.

token C In (number N) :- digit C, D is string_to_int C - string_to_int "0", digits In D N.
token C In T :- letter C, word In C W, (keyword W, T = key W ; T = name W).
token "=" In (key "==") :- next In (c\ c = "=") _.
token C _ (key C).

digits In Sofar N :-
  next In digit C, !, More is 10 * Sofar + string_to_int C - string_to_int "0", digits In More N.
digits _ N N.

word In Sofar W :- next In alphanumeric C, !, More is Sofar ^ C, word In More W.
word _ W W.

% Takes the next character if it passes the test.
next In Test C :- not (eof In), lookahead In C, Test C, input In 1 _.

blank C :- C =< " ".
digit C :- C >= "0", C =< "9".
letter C :- C >= "a", C =< "z" ; C >= "A", C =< "Z".
alphanumeric C :- letter C ; digit C.
keyword W :-
  member W ["var", "print", "return", "if", "else", "while", "class", "field", "method", "new"].

% ---- Tokens to a parse tree: a shift-reduce parser ----------------------------------------------

kind tree                       type.
type t_number                   int -> tree.
type t_name, t_new, t_field     string -> tree.
type t_op                       string -> tree -> tree -> tree.
type t_call                     tree -> string -> list tree -> tree.
type t_var, t_assign            string -> tree -> tree.
type t_print, t_return, t_do    tree -> tree.
type t_if                       tree -> list tree -> list tree -> tree.
type t_while                    tree -> list tree -> tree.
type t_class                    string -> list tree -> tree.
type t_method                   string -> list tree -> list tree -> tree.

% An open block or argument list holds what has been read of it so far, last first.
type expr, item                                 tree -> symbol.
type open_block, block, open_args, arguments    list tree -> symbol.

type parse        list symbol -> list symbol -> list tree -> o.
type reduce       list symbol -> symbol -> list symbol -> o.
type precedence   string -> int -> o.
type introduces   symbol -> o.

% parse Stack Tokens Program. The top of the stack comes first.
parse [open_block Items] [end_of_text] Program :- !, reverse Items [] Program.
parse Stack [T | Ts] Program :- reduce Stack T Reduced, !, parse Reduced [T | Ts] Program.
parse Stack [T | Ts] Program :- parse [T | Stack] Ts Program.

% reduce Stack Lookahead Reduced. The first rule that fits is taken.
reduce [number N | S] _ [expr (t_number N) | S].
reduce [name C, key "new" | S] _ [expr (t_new C) | S].
reduce [name X, Before | S] Next [expr (t_name X), Before | S] :-
  not (introduces Before), not (Next = key "=").
reduce [expr B, key Op, expr A | S] Next [expr (t_op Op A B) | S] :-
  precedence Op P, not (Next = key Later, precedence Later Q, Q > P).
reduce [key ")", expr E, key "(" | S] _ [expr E | S].
reduce [key "(", name M | S] _ [open_args [], name M | S].
reduce [key ",", expr E, open_args Es | S] _ [open_args [E | Es] | S].
reduce [key ")", expr E, open_args Es | S] _ [arguments As | S] :- reverse Es [E] As.
reduce [key ")", open_args [] | S] _ [arguments [] | S].
reduce [arguments As, name M, key ".", expr E | S] _ [expr (t_call E M As) | S].
reduce [key "{" | S] _ [open_block [] | S].
reduce [item I, open_block Is | S] _ [open_block [I | Is] | S].
reduce [key "}", open_block Is | S] _ [block B | S] :- reverse Is [] B.
reduce [key ";", expr E, key "=", name X, key "var" | S] _ [item (t_var X E) | S].
reduce [key ";", expr E, key "=", name X | S] _ [item (t_assign X E) | S].
reduce [key ";", expr E, key "print" | S] _ [item (t_print E) | S].
reduce [key ";", expr E, key "return" | S] _ [item (t_return E) | S].
reduce [key ";", expr E | S] _ [item (t_do E) | S].
reduce [key ";", name X, key "field" | S] _ [item (t_field X) | S].
reduce [block B, expr E, key "while" | S] _ [item (t_while E B) | S].
reduce [block B, key "else", block A, expr E, key "if" | S] _ [item (t_if E A B) | S].
reduce [block A, expr E, key "if" | S] Next [item (t_if E A []) | S] :- not (Next = key "else").
reduce [block B, arguments Ps, name M, key "method" | S] _ [item (t_method M Ps B) | S].
reduce [block B, name C, key "class" | S] _ [item (t_class C B) | S].

precedence Op 1 :- member Op ["<", "=="].
precedence Op 2 :- member Op ["+", "-"].
precedence Op 3 :- member Op ["*", "/", "%"].
precedence "." 4.

% After one of these a name is not an expression.
introduces (key K) :- member K ["var", "class", "field", "method", "."].

% ---- The parse tree to higher-order abstract syntax ---------------------------------------------

kind variable, class, exp, stm, members, procedure  type.

type literal          int -> exp.
type use              variable -> exp.
type binary           string -> exp -> exp -> exp.
type new              class -> exp.
type send             exp -> string -> list exp -> exp.

type skip             stm.
type seq              stm -> stm -> stm.
type declare          exp -> (variable -> stm) -> stm.
type define           (class -> members) -> (class -> stm) -> stm.
type assign           variable -> exp -> stm.
type show, return, do exp -> stm.
type if               exp -> stm -> stm -> stm.
type while            exp -> stm -> stm.

type no_members       members.
type field            (variable -> members) -> members.
type method           string -> procedure -> members -> members.

% The first parameter of a method is its receiver.
type parameter        (variable -> procedure) -> procedure.
type body             stm -> procedure.

kind region           type.
type in_main, in_class  region.

% The names in scope. Only assumed, so the innermost declaration is found first.
type variable_named   string -> region -> variable -> o.
type class_named      string -> class -> o.

type bind_block       list tree -> region -> stm -> o.
type bind_stm         tree -> region -> stm -> o.
type bind_exp         tree -> region -> exp -> o.
type bind_exps        list tree -> region -> list exp -> o.
type bind_members     list tree -> members -> o.
type bind_procedure   list tree -> list tree -> procedure -> o.

bind_block [] _ skip.
bind_block [t_var X T | Ts] R (declare E Scope) :- !,
  bind_exp T R E, pi x\ variable_named X R x => bind_block Ts R (Scope x).
bind_block [t_class C Ms | Ts] in_main (define Members Scope) :- !,
  pi c\ class_named C c => (bind_members Ms (Members c), bind_block Ts in_main (Scope c)).
bind_block [T | Ts] R (seq S Rest) :- bind_stm T R S, bind_block Ts R Rest.

bind_stm (t_assign X T) R (assign V E) :- variable_named X R V, !, bind_exp T R E.
bind_stm (t_print T) R (show E) :- bind_exp T R E.
bind_stm (t_return T) in_class (return E) :- bind_exp T in_class E.
bind_stm (t_do T) R (do E) :- bind_exp T R E.
bind_stm (t_if T As Bs) R (if E A B) :- bind_exp T R E, bind_block As R A, bind_block Bs R B.
bind_stm (t_while T Ts) R (while E S) :- bind_exp T R E, bind_block Ts R S.

bind_exp (t_number N) _ (literal N).
bind_exp (t_name X) R (use V) :- variable_named X R V, !.
bind_exp (t_new X) _ (new C) :- class_named X C, !.
bind_exp (t_op Op T U) R (binary Op A B) :- bind_exp T R A, bind_exp U R B.
bind_exp (t_call T M Ts) R (send E M Es) :- bind_exp T R E, bind_exps Ts R Es.

bind_exps [] _ [].
bind_exps [T | Ts] R [E | Es] :- bind_exp T R E, bind_exps Ts R Es.

bind_members [] no_members.
bind_members [t_field X | Ts] (field Rest) :-
  pi x\ variable_named X in_class x => bind_members Ts (Rest x).
bind_members [t_method M Ps Block | Ts] (method M P Rest) :-
  bind_procedure [t_name "this" | Ps] Block P, bind_members Ts Rest.

bind_procedure [] Block (body S) :- bind_block Block in_class S.
bind_procedure [t_name X | Ps] Block (parameter P) :-
  pi x\ variable_named X in_class x => bind_procedure Ps Block (P x).

% The size of a piece of abstract syntax: how many of the constructors above it holds.
type nodes  A -> int -> o.
type nodes2 A -> B -> int -> o.

nodes (literal _) 1.
nodes (use _) 1.
nodes (new _) 1.
nodes (binary _ A B) N :- nodes2 A B N.
nodes (send E _ Es) N :- nodes2 E Es N.
nodes skip 1.
nodes (seq A B) N :- nodes2 A B N.
nodes (declare E Scope) N :- pi x\ nodes2 E (Scope x) N.
nodes (define Members Scope) N :- pi c\ nodes2 (Members c) (Scope c) N.
nodes (assign _ E) N :- nodes E M, N is M + 1.
nodes (show E) N :- nodes E M, N is M + 1.
nodes (return E) N :- nodes E M, N is M + 1.
nodes (do E) N :- nodes E M, N is M + 1.
nodes (if E A B) N :- nodes E L, nodes2 A B M, N is L + M.
nodes (while E S) N :- nodes2 E S N.
nodes no_members 1.
nodes (field Rest) N :- (pi x\ nodes (Rest x) M), N is M + 1.
nodes (method _ P Rest) N :- nodes2 P Rest N.
nodes (parameter P) N :- (pi x\ nodes (P x) M), N is M + 1.
nodes (body S) N :- nodes S M, N is M + 1.
nodes (nil : list exp) 0.
nodes [(E : exp) | Es] N :- nodes E L, nodes Es M, N is L + M.

nodes2 A B N :- nodes A L, nodes B M, N is L + M + 1.

% ---- Abstract syntax to continuation-passing form -----------------------------------------------

% Every step names its result and says what comes next; no step returns, except from a method.
kind value, cell, label, cps, methods  type.

type constant     int -> value.

type k_op         string -> value -> value -> (value -> cps) -> cps.
type k_cell       value -> (cell -> cps) -> cps.
type k_load       cell -> (value -> cps) -> cps.
type k_store      cell -> value -> cps -> cps.
type k_get        cell -> int -> (value -> cps) -> cps.     % a field of the object in the cell
type k_set        cell -> int -> value -> cps -> cps.
type k_new        label -> (value -> cps) -> cps.
type k_send       string -> list value -> (value -> cps) -> cps.
type k_print      value -> cps -> cps.
type k_branch     value -> cps -> cps -> cps.
type k_label      (label -> cps) -> (label -> cps) -> cps.  % a continuation, then its scope
type k_jump       label -> cps.
type k_class      (label -> methods) -> (label -> cps) -> cps.
type k_parameter  (cell -> cps) -> cps.
type k_return     value -> cps.
type k_halt       cps.

type k_method     string -> cps -> methods -> methods.
type k_fields     int -> methods.                           % ends the list: the number of fields

% What the bound names stand for. Only assumed.
type in_cell      variable -> cell -> o.
type in_field     variable -> int -> o.
type receiver     cell -> o.
type class_label  class -> label -> o.

% cps_stm S K C: C does S and goes on as K. cps_exp E K C: C hands the value of E to K.
type cps_stm        stm -> cps -> cps -> o.
type cps_exp        exp -> (value -> cps) -> cps -> o.
type cps_send       list exp -> list value -> string -> (value -> cps) -> cps -> o.
type cps_members    members -> int -> methods -> o.
type cps_procedure  procedure -> cps -> o.

cps_stm skip K K.
cps_stm (seq A B) K C :- cps_stm B K Rest, cps_stm A Rest C.
cps_stm (declare E Scope) K C :-
  (pi x\ pi c\ in_cell x c => cps_stm (Scope x) K (Rest c)), cps_exp E (v\ k_cell v Rest) C.
cps_stm (define Members Scope) K (k_class Methods Rest) :-
  pi c\ pi l\ class_label c l =>
    (cps_members (Members c) 0 (Methods l), cps_stm (Scope c) K (Rest l)).
cps_stm (assign X E) K C :- in_cell X Cell, !, cps_exp E (v\ k_store Cell v K) C.
cps_stm (assign X E) K C :- in_field X I, receiver This, cps_exp E (v\ k_set This I v K) C.
cps_stm (show E) K C :- cps_exp E (v\ k_print v K) C.
cps_stm (return E) _ C :- cps_exp E k_return C.
cps_stm (do E) K C :- cps_exp E (v\ K) C.
cps_stm (if E A B) K (k_label (join\ K) Test) :-
  pi join\ sigma Then\ sigma Else\
    cps_stm A (k_jump join) Then, cps_stm B (k_jump join) Else,
    cps_exp E (v\ k_branch v Then Else) (Test join).
cps_stm (while E S) K (k_label Test k_jump) :-
  pi again\ sigma Body\
    cps_stm S (k_jump again) Body, cps_exp E (v\ k_branch v Body K) (Test again).

cps_exp (literal N) K (K (constant N)).
cps_exp (use X) K (k_load Cell K) :- in_cell X Cell, !.
cps_exp (use X) K (k_get This I K) :- in_field X I, receiver This.
cps_exp (new Class) K (k_new L K) :- class_label Class L.
cps_exp (binary Op A B) K C :- (pi a\ cps_exp B (b\ k_op Op a b K) (Rest a)), cps_exp A Rest C.
cps_exp (send E M Es) K C :- cps_send [E | Es] [] M K C.

% Evaluates the receiver and the arguments from left to right, gathering their values.
cps_send [] Values M K (k_send M InOrder K) :- reverse Values [] InOrder.
cps_send [E | Es] Values M K C :- (pi v\ cps_send Es [v | Values] M K (Rest v)), cps_exp E Rest C.

cps_members no_members Count (k_fields Count).
cps_members (field Rest) Count Ms :-
  I is Count + 1, pi x\ in_field x I => cps_members (Rest x) I Ms.
cps_members (method M (parameter P) Rest) Count (k_method M (k_parameter C) Ms) :-
  (pi x\ pi c\ (in_cell x c, receiver c) => cps_procedure (P x) (C c)),
  cps_members Rest Count Ms.

cps_procedure (parameter P) (k_parameter C) :- pi x\ pi c\ in_cell x c => cps_procedure (P x) (C c).
cps_procedure (body S) C :- cps_stm S (k_return (constant 0)) C.

% ---- Continuation-passing form to machine code --------------------------------------------------

kind operand, instruction, entry  type.

type immediate, register  int -> operand.

% An instruction with a result names the register for it first.
type i_move       int -> operand -> instruction.
type i_op         int -> string -> operand -> operand -> instruction.
type i_get        int -> int -> int -> instruction.         % result, object's register, field
type i_set        int -> int -> operand -> instruction.     % object's register, field, value
type i_new        int -> int -> instruction.                % result, address of an i_class
type i_send       int -> string -> list operand -> instruction.
type i_print, i_return  operand -> instruction.
type i_jump       int -> instruction.
type i_jump_zero  operand -> int -> instruction.
type i_class      int -> list entry -> instruction.         % data: field count and method table
type i_halt       instruction.

type entry        string -> int -> entry.

% Where the bound names live. Only assumed. A forward address is a logic variable at first.
type value_at     value -> int -> o.
type cell_at      cell -> int -> o.
type label_at     label -> int -> o.

% The code still to be written, and the address at which it starts.
kind cursor       type.
type at           int -> list instruction -> cursor.

type emit         instruction -> cursor -> cursor -> o.
type here         cursor -> int -> o.
type operand      value -> operand -> o.
type operands     list value -> list operand -> o.
type gen          cps -> int -> int -> cursor -> cursor -> o.
type gen_result   (value -> cps) -> int -> int -> cursor -> cursor -> o.
type gen_cell     (cell -> cps) -> int -> cursor -> cursor -> o.
type gen_methods  methods -> int -> list entry -> cursor -> cursor -> o.

emit I (at A [I | Code]) (at B Code) :- B is A + 1.

here (at A _) A.

operand (constant N) (immediate N) :- !.
operand V (register R) :- value_at V R, !.

operands [] [].
operands [V | Vs] [X | Xs] :- operand V X, operands Vs Xs.

% gen C Cells Free From To. Cells take the registers below Cells, and intermediate values those
% from there up to Free. No value outlives its statement, so each statement uses them anew.
gen (k_op Op A B K) Cells R P0 P :-
  operand A X, operand B Y, emit (i_op R Op X Y) P0 P1, gen_result K Cells R P1 P.
gen (k_load C K) Cells R P0 P :-
  cell_at C From, !, emit (i_move R (register From)) P0 P1, gen_result K Cells R P1 P.
gen (k_get C I K) Cells R P0 P :-
  cell_at C This, !, emit (i_get R This I) P0 P1, gen_result K Cells R P1 P.
gen (k_new L K) Cells R P0 P :- label_at L A, !, emit (i_new R A) P0 P1, gen_result K Cells R P1 P.
gen (k_send M Vs K) Cells R P0 P :-
  operands Vs Xs, emit (i_send R M Xs) P0 P1, gen_result K Cells R P1 P.
gen (k_cell V K) Cells _ P0 P :- operand V X, emit (i_move Cells X) P0 P1, gen_cell K Cells P1 P.
gen (k_parameter K) Cells _ P0 P :- gen_cell K Cells P0 P.
gen (k_store C V K) Cells _ P0 P :-
  cell_at C To, !, operand V X, emit (i_move To X) P0 P1, gen K Cells Cells P1 P.
gen (k_set C I V K) Cells _ P0 P :-
  cell_at C This, !, operand V X, emit (i_set This I X) P0 P1, gen K Cells Cells P1 P.
gen (k_print V K) Cells _ P0 P :- operand V X, emit (i_print X) P0 P1, gen K Cells Cells P1 P.
gen (k_branch V Then Else) Cells _ P0 P :-
  operand V X, emit (i_jump_zero X A) P0 P1, gen Then Cells Cells P1 P2,
  here P2 A, gen Else Cells Cells P2 P.
gen (k_label K Scope) Cells _ P0 P :-
  pi l\ label_at l A => (gen (Scope l) Cells Cells P0 P1, here P1 A, gen (K l) Cells Cells P1 P).
gen (k_jump L) _ _ P0 P :- label_at L A, !, emit (i_jump A) P0 P.
gen (k_class Methods Scope) Cells _ P0 P :-
  pi l\ label_at l A =>
    (gen (Scope l) Cells Cells P0 P1, here P1 A, emit (i_class Fields Entries) P1 P2,
     gen_methods (Methods l) Fields Entries P2 P).
gen (k_return V) _ _ P0 P :- operand V X, emit (i_return X) P0 P.
gen k_halt _ _ P0 P :- emit i_halt P0 P.

gen_result K Cells R P0 P :- Free is R + 1, pi v\ value_at v R => gen (K v) Cells Free P0 P.

gen_cell K R P0 P :- Cells is R + 1, pi c\ cell_at c R => gen (K c) Cells Cells P0 P.

gen_methods (k_fields Fields) Fields [] P P.
gen_methods (k_method M C Ms) Fields [entry M A | Entries] P0 P :-
  here P0 A, gen C 0 0 P0 P1, gen_methods Ms Fields Entries P1 P.

% ---- The machine --------------------------------------------------------------------------------

% Each call has its own registers, with the arguments in the first. An object is a run of words in
% the heap: the address of its class, then its fields.
kind heap, frame  type.
type heap         int -> table int -> heap.                 % the first free word, and the words
type frame        int -> int -> table int -> frame.         % return address, result, registers

% cycle Address Code Registers Heap Frames Output; step has the instruction and the next address.
type cycle      int -> table instruction -> table int -> heap -> list frame -> list int -> o.
type step       instruction ->
                int -> table instruction -> table int -> heap -> list frame -> list int -> o.
type fetch      operand -> table int -> int -> o.
type fetch_all  list operand -> table int -> list int -> o.
type clear      int -> int -> table int -> table int -> o.
type calculate  string -> int -> int -> int -> o.

cycle A Code Rs H Fs Out :- get A Code I, Next is A + 1, step I Next Code Rs H Fs Out.

step (i_move R X) A Code Rs H Fs Out :- fetch X Rs V, put R V Rs Rs1, cycle A Code Rs1 H Fs Out.
step (i_op R Op X Y) A Code Rs H Fs Out :-
  fetch X Rs U, fetch Y Rs V, calculate Op U V W, !, put R W Rs Rs1, cycle A Code Rs1 H Fs Out.
step (i_get R This I) A Code Rs (heap Top Ws) Fs Out :-
  get This Rs Object, Word is Object + I, get Word Ws V, put R V Rs Rs1,
  cycle A Code Rs1 (heap Top Ws) Fs Out.
step (i_set This I X) A Code Rs (heap Top Ws) Fs Out :-
  get This Rs Object, Word is Object + I, fetch X Rs V, put Word V Ws Ws1,
  cycle A Code Rs (heap Top Ws1) Fs Out.
step (i_new R Class) A Code Rs (heap Object Ws) Fs Out :-
  get Class Code (i_class Fields _), Top is Object + 1 + Fields,
  clear Object Top Ws Ws1, put Object Class Ws1 Ws2, put R Object Rs Rs1,
  cycle A Code Rs1 (heap Top Ws2) Fs Out.
step (i_send R M Xs) A Code Rs (heap Top Ws) Fs Out :-
  fetch_all Xs Rs [Object | Vs], get Object Ws Class, get Class Code (i_class _ Entries),
  member (entry M Start) Entries, !, tabulate [Object | Vs] Rs1,
  cycle Start Code Rs1 (heap Top Ws) [frame A R Rs | Fs] Out.
step (i_return X) _ Code Rs H [frame A R Saved | Fs] Out :-
  fetch X Rs V, put R V Saved Rs1, cycle A Code Rs1 H Fs Out.
step (i_print X) A Code Rs H Fs [V | Out] :- fetch X Rs V, cycle A Code Rs H Fs Out.
step (i_jump A) _ Code Rs H Fs Out :- cycle A Code Rs H Fs Out.
step (i_jump_zero X A) _ Code Rs H Fs Out :- fetch X Rs 0, !, cycle A Code Rs H Fs Out.
step (i_jump_zero _ _) A Code Rs H Fs Out :- cycle A Code Rs H Fs Out.
step i_halt _ _ _ _ _ [].

fetch (immediate V) _ V.
fetch (register R) Rs V :- get R Rs V.

fetch_all [] _ [].
fetch_all [X | Xs] Rs [V | Vs] :- fetch X Rs V, fetch_all Xs Rs Vs.

clear Top Top Ws Ws :- !.
clear Word Top Ws Ws2 :- put Word 0 Ws Ws1, Next is Word + 1, clear Next Top Ws1 Ws2.

calculate "+" U V W :- W is U + V.
calculate "-" U V W :- W is U - V.
calculate "*" U V W :- W is U * V.
calculate "/" U V W :- W is U div V.
calculate "%" U V W :- W is U mod V.
calculate "<" U V W :- U < V, W = 1 ; W = 0.
calculate "==" U V W :- U = V, W = 1 ; W = 0.

% ---- The passes together ------------------------------------------------------------------------

type front_end  string -> stm -> o.
type back_end   stm -> int -> list instruction -> o.
type launch     list instruction -> list int -> o.
type execute    string -> list int -> o.

front_end Text Syntax :-
  tokenise Text Tokens, parse [open_block []] Tokens Tree, bind_block Tree in_main Syntax, !.

back_end Syntax Length Code :- cps_stm Syntax k_halt C, gen C 0 0 (at 0 Code) (at Length []), !.

launch Code Output :- tabulate Code Table, cycle 0 Table empty (heap 0 empty) [] Output, !.

execute Text Output :- front_end Text Syntax, back_end Syntax _ Code, launch Code Output.

% ---- Programs to compile, each with the output that it must give --------------------------------

type join     list string -> string -> o.
type sample   string -> list int -> o.
type generate int -> int -> string -> list int -> o.
type passages int -> int -> list int -> int -> list string -> list int -> o.
type passage  int -> int -> list string -> int -> int -> int -> int -> int -> list string -> o.

join [] "".
join [S | Ss] Text :- join Ss Rest, Text is S ^ Rest.

% Recursion, two fields, several arguments, shadowing, and one call that reaches two classes.
sample Text [Factorial, 21, 9, Rectangle, 5, 1] :-
  Factorial is 2 * 3 * 4 * 5 * 6, Rectangle is 4 * 5,
  join [
    "class Maths { method factorial(n) { if (n < 2) { return 1; }",
    "                                    return n * this.factorial(n - 1); }",
    "              method gcd(a, b) { while (0 < b) { var r = a % b; a = b; b = r; } return a; } }",
    "class Square { field side; method resize(n) { side = n; }",
    "               method area() { return side * side; } }",
    "class Oblong { field w; field h; method resize(n) { w = n; h = n + 1; }",
    "               method area() { return w * h; } }",
    "var maths = new Maths; print maths.factorial(6); print maths.gcd(1071, 462);",
    "var shape = new Square; var n = 3;",
    "while (n < 5) { shape.resize(n); print shape.area(); shape = new Oblong; n = n + 1; }",
    "if (n == 5) { var n = 10 - 3 - 2 * 3; print 5 * n; } print n - 4;"] Text.

% generate Seed Target Text Output. The program is a fixed frame of 26 nodes round a series of
% passages. Passage I declares the variable vI, for the rest of the program, from earlier ones.
% The output is worked out here by arithmetic, with no help from the compiler.
generate Seed Target Text Output :-
  Room is Target - 26, passages Room 1 [Seed] 0 Parts Output, Start is int_to_string Seed,
  join ["class Counter { field total; method add(n) { total = total + n; return total; } }\n",
        "var counter = new Counter; var v0 = ", Start, ";\n" | Parts] Text.

% passages Room I Values Total Text Output. Values are those of the variables, last first, and
% Total is the counter's. The five kinds of passage take turns, and the sixth fills what is left.
passages Room I [Last | Values] Total [Text | Parts] Output :-
  Half is I div 2, Back is I - 1 - Half, nth Back [Last | Values] Older,
  V is "v" ^ int_to_string I, P is "v" ^ int_to_string (I - 1), Q is "v" ^ int_to_string Half,
  Turn is I mod 5, member Kind [Turn, 5],
  passage Kind Nodes [V, P, Q] Last Older Total Value Total1 Words, Nodes =< Room + 1, !,
  (Kind < 5, Output = [Value | Later] ; Output = Later), !,
  join Words Text, Left is Room - Nodes, J is I + 1,
  passages Left J [Value, Last | Values] Total1 Parts Later.
passages _ I [Last | _] Total ["print counter.add(v", P, ");\n"] [Sum] :-
  P is int_to_string (I - 1), Sum is Total + Last.

% passage Kind Nodes [V, P, Q] X Y Total Z Total1 Text: with X in P and Y in Q, it leaves Z in V.
passage 0 35 [V, P, Q] X Y T Z T
    ["class Scale", V, " { field k; method set(n) { k = n; return this; }",
     " method add(n) { return n * k % 1000; } }\n",
     "var ", V, " = new Scale", V, ".set(", P, ").add(", Q, "); print ", V, ";\n"] :-
  Z is Y * X mod 1000.
passage 1 18 [V, P, Q] X Y T Z T
    ["var ", V, " = ", P, " * 3 + ", Q, ";",
     " ", V, " = (", V, " * ", V, " + 1) % 1000; print ", V, ";\n"] :-
  W is X * 3 + Y, Z is (W * W + 1) mod 1000.
passage 2 14 [V, P, Q] X Y T Z T1
    ["counter.add(", Q, "); var ", V, " = counter.add(", P, ") % 97; print ", V, ";\n"] :-
  T1 is T + Y + X, Z is T1 mod 97.
passage 3 38 [V, P, _] X _ T Z T
    ["var ", V, " = 0; if (", P, " % 2 == 0) { ", V, " = ", P, " / 2; }",
     " else { ", V, " = 3 * ", P, " + 1; }\n",
     "if (99 < ", V, ") { ", V, " = ", V, " - 99; } print ", V, ";\n"] :-
  (0 is X mod 2, W is X div 2 ; 1 is X mod 2, W is 3 * X + 1),
  (W > 99, Z is W - 99 ; W =< 99, Z = W).
passage 4 32 [V, P, Q] X Y T Z T
    ["var ", V, " = ", Q, "; if (0 < ", P, ") { var i = ", P, " % 5;",
     " while (0 < i) { ", V, " = ", V, " + i; i = i - 1; } } print ", V, ";\n"] :-
  K is X mod 5, Z is Y + K * (K + 1) div 2.
passage 5 4 [V, P, Q] X Y T Z T ["var ", V, " = ", P, " + ", Q, ";\n"] :- Z is X + Y.

% ---- The workload -------------------------------------------------------------------------------

% Nodes of abstract syntax, instructions, and a checksum of the output.
kind totals     type.
type totals     int -> int -> int -> totals.

type check      string -> list int -> totals -> totals -> o.
type checksum   list int -> int -> int -> o.
type series     int -> totals -> totals -> o.
type report     int -> totals -> o.
type run        int -> o.
type run_sized  int -> int -> o.
type main       o.

check Text Expected (totals N0 L0 S0) (totals N L S) :-
  front_end Text Syntax, nodes Syntax Nodes, back_end Syntax Length Code, launch Code Output, !,
  Output = Expected,
  N is N0 + Nodes, L is L0 + Length, checksum Output S0 S.

checksum [] S S.
checksum [V | Vs] S0 S :- S1 is (31 * S0 + V) mod 1000003, checksum Vs S1 S.

series 0 T T :- !.
series N T0 T :- generate N 200 Text Output, check Text Output T0 T1, M is N - 1, series M T1 T.

report Programs (totals Nodes Length Sum) :-
  Line is "compiler: programs " ^ int_to_string Programs ^ ", syntax nodes " ^ int_to_string Nodes
    ^ ", instructions " ^ int_to_string Length ^ ", output checksum " ^ int_to_string Sum ^ "\n",
  print Line.

run N :-
  N >= 1, sample Text Output, check Text Output (totals 0 0 0) T0, series N T0 T, !,
  Programs is N + 1, report Programs T.

run_sized Target Nodes :-
  generate 7 Target Text Output, check Text Output (totals 0 0 0) T, !,
  T = totals Nodes _ _, report 1 T.

main :- run 10.
