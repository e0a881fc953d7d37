format: 1
key: 'p4c rejects-valid: Field not member structure struct'
title: p4test refuses isValid() of a union that is a field of a struct
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(20): [--Werror=type-error] error: Field u
    is not a member of structure struct headers_t'
  message: |-
    program.p4(20): [--Werror=type-error] error: Field u is not a member of structure struct headers_t
            hdr.data.d = (bit<8>)(bit<1>)hdr.u.isValid();
                                             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'RemoveAllUnusedDeclarations is the first pass that makes it ill-typed: headers_t has no
    field u.'
  pass_name: RemoveAllUnusedDeclarations
  before: |-
    struct headers_t { data_t data; u_t u; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<h_t>(hdr.u.x);
            transition accept;
        }
    }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
            pkt.emit<h_t>(hdr.u.x);
            pkt.emit<h_t>(hdr.u.y);
        }
    }
  after: |-
    struct headers_t { data_t data; h_t u_x; h_t u_y; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            pkt.extract<h_t>(hdr.u_x);
            transition accept;
        }
    }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
            pkt.emit<h_t>(hdr.u_x);
            pkt.emit<h_t>(hdr.u_y);
        }
    }
public_report: none
notes: Unions have `isValid()` ("Operations on header unions"). p4c-bm2-ss compiles the same call.
