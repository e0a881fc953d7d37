// error: syntax.token
/* This comment is never closed.
