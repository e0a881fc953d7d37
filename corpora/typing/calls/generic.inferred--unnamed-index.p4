// departure: type.generic.inferred
#include <core.p4>

extern Cells<I> {
    Cells();
    void touch(in I index);
}

control c() {
    Cells<_>() cells;
    apply { cells.touch(0); }
}
