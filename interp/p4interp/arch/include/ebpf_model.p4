// The eBPF architecture: a parser, then a filter that passes or drops the packet.
#ifndef _EBPF_MODEL_P4_
#define _EBPF_MODEL_P4_
#include <core.p4>

// Values of a table's `implementation`.
extern array_table { array_table(bit<32> size); }
extern hash_table { hash_table(bit<32> size); }

extern CounterArray {
    CounterArray(bit<32> max_index, bool sparse);
    void increment(in bit<32> index);
    void add(in bit<32> index, in bit<32> value);
}

parser parse<H>(packet_in packet, out H headers);
control filter<H>(inout H headers, out bool accept);
package ebpfFilter<H>(parse<H> prs, filter<H> filt);

#endif
