import pytest

import p4stf
from p4conform.case import Case
from p4conform.targets.protocol import Ran, Unsupported
from p4conform.targets.tofino import TofinoTarget
from p4conform.targets.tofino.compiler.pipeline import compile_program

TNA = """\
#include <tna.p4>
header data_t { %(fields)s }
header extra_t { bit<8> v; }
struct headers_t { data_t h; extra_t x; extra_t y; extra_t[2] s; }
struct meta_t { %(meta)s }
%(top)s
parser IP(packet_in pkt, out headers_t hdr, out meta_t m, out ingress_intrinsic_metadata_t ig) {
    %(parser_locals)s
    state start { pkt.extract(ig); %(prefix)s pkt.extract(hdr.h); %(parser)s }
}
control I(inout headers_t hdr, inout meta_t m, in ingress_intrinsic_metadata_t ig,
          in ingress_intrinsic_metadata_from_parser_t pr,
          inout ingress_intrinsic_metadata_for_deparser_t dp,
          inout ingress_intrinsic_metadata_for_tm_t tm) {
    %(locals)s
    apply { %(forward)s
%(body)s
    }
}
control ID(packet_out pkt, inout headers_t hdr, in meta_t m,
           in ingress_intrinsic_metadata_for_deparser_t dp) {
    Mirror() mirror; Resubmit() resubmit; Checksum() sum;
    apply { %(deparser)s pkt.emit(hdr); }
}
parser EP(packet_in pkt, out headers_t hdr, out meta_t m, out egress_intrinsic_metadata_t eg) {
    state start { pkt.extract(eg); pkt.extract(hdr.h); transition accept; }
}
control E(inout headers_t hdr, inout meta_t m, in egress_intrinsic_metadata_t eg,
          in egress_intrinsic_metadata_from_parser_t pr,
          inout egress_intrinsic_metadata_for_deparser_t dp,
          inout egress_intrinsic_metadata_for_output_port_t op) { apply { %(egress)s } }
control ED(packet_out pkt, inout headers_t hdr, in meta_t m,
           in egress_intrinsic_metadata_for_deparser_t dp) { apply { pkt.emit(hdr); } }
Pipeline(IP(), I(), ID(), EP(), E(), ED()) pipe;
Switch(pipe) main;
"""

V1MODEL = """\
#include <v1model.p4>
header data_t { %(fields)s }
header extra_t { bit<8> v; }
struct headers_t { data_t h; extra_t x; extra_t y; extra_t[2] s; }
struct meta_t { %(meta)s }
%(top)s
parser P(packet_in pkt, out headers_t hdr, inout meta_t m, inout standard_metadata_t sm) {
    state start { pkt.extract(hdr.h); %(parser)s }
}
control None(inout headers_t hdr, inout meta_t m) { apply {} }
control I(inout headers_t hdr, inout meta_t m, inout standard_metadata_t sm) {
    %(locals)s
    apply { %(forward)s
%(body)s
    }
}
control E(inout headers_t hdr, inout meta_t m, inout standard_metadata_t sm) {
    apply { %(egress)s }
}
control D(packet_out pkt, in headers_t hdr) { apply { pkt.emit(hdr); } }
V1Switch(P(), None(), I(), E(), None(), D()) main;
"""

DEFAULTS = dict.fromkeys(("meta", "top", "locals", "egress", "deparser", "parser_locals"), "") | {
    "fields": "bit<8> a; bit<8> b; bit<8> c; bit<8> d;",
    "parser": "transition accept;",
    "prefix": "pkt.advance(PORT_METADATA_SIZE);",
}


class Program:
    def __init__(self, source):
        self.source = source

    def case(self, script=""):
        return Case("test", self.source, p4stf.parse(script, "test.stf"))

    def responses(self, script):
        observed = TofinoTarget().run(self.case(script))
        assert isinstance(observed, Ran), observed
        return observed.responses

    def sends(self, script):
        """Everything that leaves, as `PORT:HEX`."""
        return [f"{s.port}:{s.data.hex()}" for r in self.responses(script) for s in r.sent]

    def image(self):
        return compile_program(self.case().instantiated())[0]

    def stages(self):
        stages = enumerate(self.image().ingress.stages)
        return {table.name: number for number, stage in stages for table in stage}

    def refusal(self):
        observed = TofinoTarget().run(self.case())
        assert isinstance(observed, Unsupported), observed
        return observed.message

    def line_of(self, text):
        return self.source[: self.source.index(text)].count("\n") + 1


@pytest.fixture
def tna():
    forward = {"forward": "tm.ucast_egress_port = 1;"}
    return lambda body="", **parts: Program(TNA % (DEFAULTS | forward | parts | {"body": body}))


@pytest.fixture
def v1model():
    forward = {"forward": "sm.egress_spec = 1;"}
    return lambda body="", **parts: Program(V1MODEL % (DEFAULTS | forward | parts | {"body": body}))
