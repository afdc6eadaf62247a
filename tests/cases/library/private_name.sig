sig private_name.
type twice list int -> list int -> o.
