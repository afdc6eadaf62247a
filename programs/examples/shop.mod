% Modules: a till with an undo key. shop.sig says what is public, and `accumulate` takes in the
% signature and the clauses of the module stack.
%
%   lamprey run shop.mod -q 'bill [buy "tea", buy "jam", undo] Total'
%   lamprey run shop.mod -q 'price Item Pence' --all

module shop.

accumulate stack.

price "bread" 120.
price "jam" 250.
price "tea" 180.

% These two are not in shop.sig, so they are private.
type ring_up  list action -> stack string -> stack string -> o.
type add_up   stack string -> int -> o.

% The basket can be reached only through empty, push and pop.
ring_up [] Basket Basket.
ring_up [buy Item | Actions] Basket Final :- push Item Basket More, ring_up Actions More Final.
ring_up [undo | Actions] Basket Final :- pop Basket _ Fewer, ring_up Actions Fewer Final.

add_up Basket 0 :- empty Basket.
add_up Basket Total :- pop Basket Item Rest, price Item P, add_up Rest Others, Total is P + Others.

bill Actions Total :- empty Start, ring_up Actions Start Basket, add_up Basket Total.

main :-
  bill [buy "bread", buy "jam", undo, buy "tea"] Total,
  Line is "bread, jam, undo, tea: " ^ int_to_string Total ^ " pence", println Line.
