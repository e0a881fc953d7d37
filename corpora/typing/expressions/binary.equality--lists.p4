// departure: type.binary.equality
#include <core.p4>

bool same(in bit<8> x) {
    return (list<bit<8>>){ x } == (list<bit<8>>){ 1 };
}
