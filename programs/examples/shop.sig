% What queries and other modules can see of the module shop. The stack is not part of it.

sig shop.

kind action  type.
type buy     string -> action.
type undo    action.

type price   string -> int -> o.
type bill    list action -> int -> o.
type main    o.
