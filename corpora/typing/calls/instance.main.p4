// error: type.instance.main
#include <core.p4>

extern E {
    E();
}

E() main;
