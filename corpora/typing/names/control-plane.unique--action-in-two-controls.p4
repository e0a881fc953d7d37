// departure: type.control-plane.unique
#include <core.p4>

control first() {
    @name(".stop") action stop() { }
    apply { stop(); }
}

control second() {
    @name(".stop") action stop() { }
    apply { stop(); }
}

control Block();
package Top(Block a, Block b);
Top(first(), second()) main;
