format: 1
key: 'p4c rejects-valid: Cannot evaluate initializer compile-time constant; not minimized'
title: A comparison of a size that is cast to bit<W> is refused as the value of a constant
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(19): [--Werror=type-error] error: (bit<8>)2
    == (bit<8>)2: Cannot evaluate initializer to a compile-time constant'
  message: |-
    program.p4(19): [--Werror=type-error] error: (bit<8>)2 == (bit<8>)2: Cannot evaluate initializer to a compile-time constant
            const bool two = (bit<8>)data_t.minSizeInBytes() == 2;
                             ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 3401166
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
            const bool two = (bit<8>)2 == (bit<8>)2;
            if (two) {
                hdr.data.a = (bit<8>)8w0;
            }
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: '"Compile-time size determination" makes `minSizeInBytes()` a compile-time known value. The program
  compiles without the cast, and so does a sum in place of the comparison.'
origin: generated
