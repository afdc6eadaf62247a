module private_name.
type reverse list int -> list int -> o.
reverse L L.
twice L M :- reverse L K, append K K M.
