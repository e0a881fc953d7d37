#include <v1model.p4>

void swap<T>(inout T a) { }

action go(inout bit x) {
    swap(x);
}
