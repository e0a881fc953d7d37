// An exception that has no handler drops the packet.
#include "../prelude.h"

parser start { BEGIN return select(data.a) { 0 : ingress; } }
control ingress { }
