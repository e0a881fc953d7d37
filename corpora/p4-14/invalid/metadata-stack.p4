// error: p4-14.header.instance
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
metadata byte_t many[2];
