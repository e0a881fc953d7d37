// departure: type.annotation.one-name
#include <core.p4>

@name("one") @name("two") action a() { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
