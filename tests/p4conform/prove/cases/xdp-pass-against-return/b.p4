#include <core.p4>
#include <xdp_model.p4>
struct H { }
parser P(packet_in p, out H h) { state start { transition accept; } }
control I(inout H h, in xdp_input i, out xdp_output o) { apply { o.output_action = xdp_action.XDP_TX; } }
control D(in H h, packet_out p) { apply { } }
xdp(P(), I(), D()) main;
