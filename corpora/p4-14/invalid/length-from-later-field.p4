// error: p4-14.header.type
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
header_type late_t { fields { rest : *; bytes : 8; } length : bytes; }
