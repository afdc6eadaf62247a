% Part of another case: a private constant.
module lib_token.
type key token.
issue key.
