// error: syntax.grammar
const bit<8> N = 1
