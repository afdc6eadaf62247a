% The hint about `div` is for the arithmetic that has a `/`, and for nothing else.
type mixed real -> int -> o.
