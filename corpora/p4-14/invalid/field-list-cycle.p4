// error: p4-14.field-list.recursion
#include "../prelude.h"

parser start { BEGIN return ingress; }
control ingress { }
field_list one { other; }
field_list other { data.a; one; }
