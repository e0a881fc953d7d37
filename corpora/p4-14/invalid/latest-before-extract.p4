// error: p4-14.parser.function
#include "../prelude.h"

control ingress { }
parser start { return select(latest.a) { default : ingress; } }
