import pytest

import p4stf
from p4conform.case import Case

_SKELETON = """\
#include <core.p4>
#include <v1model.p4>
header data_t {{ {fields} }}
struct headers_t {{ data_t data; {members} }}
struct meta_t {{ bit<8> scratch; }}
{top}
parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {{
    state start {{ pkt.extract(hdr.data); {parsing} transition accept; }}
}}
control Ingr(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {{
    {locals}
    apply {{ sm.egress_spec = 1; {body} }}
}}
control Egr(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {{ apply {{ }} }}
control Check(inout headers_t hdr, inout meta_t meta) {{ apply {{ }} }}
control Deparse(packet_out pkt, in headers_t hdr) {{ apply {{ pkt.emit(hdr); }} }}
V1Switch(Parse(), Check(), Ingr(), Egr(), Check(), Deparse()) main;
"""
_DEFAULTS = {"fields": "bit<8> a; bit<8> b; bit<8> c; bit<8> d;"} | dict.fromkeys(
    ("members", "top", "parsing", "locals"), ""
)


@pytest.fixture(scope="session")
def small_case():
    """Makes a v1model case around an ingress body. `hdr.data` has the bytes a, b, c and d."""

    def make(body, script="packet 0 01020304", **parts):
        source = _SKELETON.format(body=body, **_DEFAULTS | parts)
        return Case("small", source, p4stf.parse(script, "small.stf"))

    return make
