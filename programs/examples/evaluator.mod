% An evaluator for a small functional language. Substitution is just application: `Body V`.
%
%   lamprey run evaluator.mod -q 'eval (app (lam x\ times x x) (num 7)) V'
%   lamprey run evaluator.mod -q 'factorial F, eval (app F (num 5)) V'

module evaluator.

kind exp  type.

type num            int -> exp.
type minus, times   exp -> exp -> exp.
type ifzero         exp -> exp -> exp -> exp.
type app            exp -> exp -> exp.
type lam            (exp -> exp) -> exp.
type fix            (exp -> exp) -> exp.    % recursion: the bound name stands for the whole

% eval E V: E has the value V. Arguments are evaluated before a call.
type eval  exp -> exp -> o.

eval (num N) (num N).
eval (minus A B) (num N) :- eval A (num X), eval B (num Y), N is X - Y.
eval (times A B) (num N) :- eval A (num X), eval B (num Y), N is X * Y.
eval (ifzero T A B) V :- eval T (num N), (N = 0, eval A V ; not (N = 0), eval B V).
eval (lam Body) (lam Body).
eval (app F A) V :- eval F (lam Body), eval A U, eval (Body U) V.
eval (fix Body) V :- eval (Body (fix Body)) V.

type factorial  exp -> o.

factorial (fix f\ lam n\ ifzero n (num 1) (times n (app f (minus n (num 1))))).

type report  string -> exp -> o.
type main    o.

report Label E :- eval E V, print Label, print " is ", write V, nl.

main :-
  factorial F, report "the factorial of 10" (app F (num 10)),
  % A value may be a function; here 3 has been put in for x.
  report "(fn x => fn y => x * y) 3" (app (lam x\ lam y\ times x y) (num 3)).
