sig lib_token.
kind token type.
type issue token -> o.
