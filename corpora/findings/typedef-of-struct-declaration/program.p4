#include <core.p4>

typedef struct P { bit<8> a; } Q;
extern void f(in Q q);
