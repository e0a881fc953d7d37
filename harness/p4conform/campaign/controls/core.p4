#include <core.p4>
control Block();
package Top(Block block);
control Idle() { apply { } }
Top(Idle()) main;
