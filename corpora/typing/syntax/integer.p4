// error: syntax.integer
const bit<8> N = 8w0b12;
