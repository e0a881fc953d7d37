// error: p4-14.parser.value-set
#include "../prelude.h"

control ingress { }
parser_value_set known;
parser start { BEGIN return select(data.a) { known : wide; } }
parser wide { return select(data.a, data.b) { known : ingress; } }
