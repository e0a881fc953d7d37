// Every kind of type, nested as far as the table of nesting rules allows.
#include <core.p4>

const int WIDTH = 4;
typedef bit<(2 * WIDTH)> Byte;
type Byte Port;
type Port FrontPort;
error { TooLong }
match_kind { nearest }
enum Colour { Red, Green }
enum int<4> Level { Low = -8, High = 7 }

struct Address {
    Byte high;
    Byte low;
}

header Fixed<T> {
    T value;
    Level level;
    bool flag;
    int<3> offset;
}

header Options {
    Address address;
    varbit<64> data;
}

header_union Either {
    Fixed<Port> fixed;
    Options options;
}

struct All {
    Either[2] stack;
    Byte[4] bytes;
    tuple<Colour, error, Options> parts;
    FrontPort port;
}

extern Weights<T> {
    Weights(list<T> weights);
}

control Stage<T>(inout T data);
package Pipeline(Stage<_> stage);

const bool _most = static_assert(Options.maxSizeInBytes() == 10);
const bool _least = static_assert(Options.minSizeInBits() == 16);
const bool _struct = static_assert(Address.minSizeInBits() == 16);

control c() {
    Weights<Byte>((list<Byte>){ 1, 2, 3 }) weights;
    apply {
        All all;
        all.bytes[3] = all.stack[1].options.address.low;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
