// output_action drops a packet, passes it, or redirects it to output_port.
// rule: ebpf.checksum
// rule: ebpf.unspecified.kernel
// rule: ebpf.xdp-action
#include <xdp_model.p4>

header data_t { bit<8> action_; bit<8> time; bit<16> value; bit<16> checksum; }
struct headers_t { data_t data; }

parser Parse(packet_in pkt, out headers_t h) {
    state start {
        pkt.extract(h.data);
        transition accept;
    }
}
control Test(inout headers_t h, in xdp_input input, out xdp_output output) {
    apply {
        // The example of RFC 1624.
        h.data.checksum = csum_replace2(h.data.checksum, h.data.value, 0x3285);
        h.data.time = (bit<8>) BPF_KTIME_GET_NS();
        output.output_port = 2;
        if (h.data.action_ == 0) { output.output_action = xdp_action.XDP_DROP; }
        else if (h.data.action_ == 1) { output.output_action = xdp_action.XDP_PASS; }
        else { output.output_action = xdp_action.XDP_REDIRECT; }
    }
}
control Deparse(in headers_t h, packet_out pkt) { apply { pkt.emit(h); } }

xdp(Parse(), Test(), Deparse()) main;
