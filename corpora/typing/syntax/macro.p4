// error: syntax.macro
#define SUM(a, b) a + b
const bit<8> N = SUM(1);
