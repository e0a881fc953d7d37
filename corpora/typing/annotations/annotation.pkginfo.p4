// error: type.annotation.pkginfo
#include <core.p4>

@pkginfo struct S { }
control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
