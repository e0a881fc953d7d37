// departure: type.generic.inferred
#include <core.p4>
#include <tna.p4>

control c(out bit<8> first) {
    Register<bit<8>, _>(4) cells;
    apply { first = cells.read(0); }
}
