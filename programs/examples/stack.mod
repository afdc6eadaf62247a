% Stacks as an abstract type; shop.mod uses them. The constructors are not in stack.sig, so they
% are private: no other module can name them, and they cannot escape into a query's variables.
%
%   lamprey run stack.mod -q 'sigma S\ sigma T\ empty S, push 1 S T, pop T Top S'
%   lamprey run stack.mod -q 'empty S'      (fails: S would hold a private constant)

module stack.

type bottom  stack A.
type on      A -> stack A -> stack A.

empty bottom.

push X S (on X S).

pop (on X S) X S.
