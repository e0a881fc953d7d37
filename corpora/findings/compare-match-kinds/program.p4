#include <core.p4>

action c() {
    const bool SAME = exact == lpm;
}
