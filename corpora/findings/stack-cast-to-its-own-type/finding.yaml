format: 1
key: 'bmv2 rejects-valid: casts array not supported'
title: A header stack cannot be cast to its own type
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(19): [--Werror=type-error] error: (data_t[2])hdr.one:
    casts to array not supported'
  message: |-
    program.p4(19): [--Werror=type-error] error: (data_t[2])hdr.one: casts to array not supported
            hdr.other = (data_t[2])hdr.one;
                        ^^^^^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 3400240
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct headers_t { data_t data; data_t[2] one; data_t[2] other; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.other = (data_t[2])hdr.one;
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: '"Explicit casts" allows a cast to the type of its operand if that type is the destination of another
  cast in its list, as a header stack is. The same cast of a header or a struct compiles.'
origin: generated
