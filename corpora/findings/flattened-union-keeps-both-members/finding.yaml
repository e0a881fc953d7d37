format: 1
key: 'p4c violation in FlattenHeaderUnion: header union'
title: After a union is flattened, extracting one member leaves the other valid
verdict: violation
targets:
- p4c:passes
evidence:
  summary: packet 1 differs in length, hdr.u.y.c
  packet:
    port: 0
    data: '0003'
  allowed:
  - - port: 0
      data: '03'
  observed:
  - port: 0
    data: '0003'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 1 byte
    observed: 2 bytes
    differs: true
  - name: hdr.u.y.c
    allowed: '0x03'
    observed: '0x00'
    differs: true
  trace:
  - line 11  extract hdr.u.x = {a = 0x0}
  - line 12  extract hdr.u.y = {c = 0x3}
  - '         sent to port 0'
  rules:
  - union.set-valid
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: MidEnd_48_FlattenHeaderUnion is the first pass that changes the result.
  pass_name: FlattenHeaderUnion
  before: |-
    struct S { u_t u; }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<h_t>(hdr.u.x);
            pkt.extract<g_t>(hdr.u.y);
            transition accept;
        }
    }

    control D(packet_out pkt, in S hdr) {
        apply {
            pkt.emit<h_t>(hdr.u.x);
            pkt.emit<g_t>(hdr.u.y);
        }
    }
  after: |-
    struct S { h_t u_x; g_t u_y; }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<h_t>(hdr.u_x);
            pkt.extract<g_t>(hdr.u_y);
            transition accept;
        }
    }

    control D(packet_out pkt, in S hdr) {
        apply {
            pkt.emit<h_t>(hdr.u_x);
            pkt.emit<g_t>(hdr.u_y);
        }
    }
public_report: none
notes: At most one member of a union is valid ("Operations on header unions"). The pass adds `setInvalid`
  for the other members to an assignment, but not to an `extract`. It runs in `p4test`, and not in the
  bmv2 compilers. An `extract` makes its header valid, as `setValid` does.
