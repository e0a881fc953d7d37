// error: type.generic.specialized
#include <core.p4>

struct Box<T> { T value; }
struct S { Box<bit<8>, bool> box; }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
