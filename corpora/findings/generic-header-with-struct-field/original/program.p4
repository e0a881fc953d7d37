#include <core.p4>

struct S { bit<8> f; }
header H<T> { T first; S second; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
