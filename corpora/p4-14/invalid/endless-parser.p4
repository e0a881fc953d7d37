// error: p4-14.parser.graph
#include "../prelude.h"

control ingress { }
parser start { return start; }
