#include <v1model.p4>

typedef bit T1;
enum T1 e_t { P = 1 }
struct s_t { e_t e; }

action In() {
    s_t s = ...;
}
