format: 1
key: 'bmv2 rejects-valid: multiple matching declarations'
title: 'static_assert as the condition of ?: is refused as ambiguous'
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(19): [--Werror=duplicate] error: static_assert:
    multiple matching declarations'
  message: |-
    program.p4(19): [--Werror=duplicate] error: static_assert: multiple matching declarations
            hdr.data.a = static_assert(true) ? 8w1 : 8w2;
                         ^^^^^^^^^^^^^
    core.p4(81): [--Werror=duplicate] error: Candidate: static_assert
    extern bool static_assert(bool check, string message);
                ^^^^^^^^^^^^^
    core.p4(84): [--Werror=duplicate] error: Candidate: static_assert
    extern bool static_assert(bool check);
                ^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2001016
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct headers_t { data_t data; }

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
            hdr.data.a = static_assert(true) ? 8w1 : 8w2;
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: '`static_assert` returns a `bool`, and is accepted in an initializer or beside `&&`. Here p4c no
  longer tells its two declarations apart.'
origin: generated
