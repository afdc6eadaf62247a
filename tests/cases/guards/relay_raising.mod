% The short way to raise a variable whose arguments are `pi` constants in a row.
kind i type.
type a, b i.
type f i -> i.
type g i -> i -> i.
type same i -> i -> o.
same X X.
