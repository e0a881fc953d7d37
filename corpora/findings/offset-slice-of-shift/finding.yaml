format: 1
key: 'p4c crash: readOnlyTypeInference.cpp this point the compilation typechecking should not infer new
  types anymore but did node changed; not minimized'
title: A slice at a run-time offset of a shifted value crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(19): At this point in the compilation typechecking
    should not infer new types anymore, but it did: node (bit<2>)hdr.data.b - 1; changed to (bit<2>)hdr.data.b
    - (bit<2>)1;'
  message: |-
    In file: frontends/p4/typeChecking/readOnlyTypeInference.cpp:22
    Compiler Bug: program.p4(19): At this point in the compilation typechecking should not infer new types anymore, but it did: node (bit<2>)hdr.data.b - 1; changed to (bit<2>)hdr.data.b - (bit<2>)1;
            hdr.data.a = (bit<8>)(hdr.data.a << 1)[(bit<2>)hdr.data.b +: 2];
                                 ^^^^^^^^^^^^^^^^^
    program.p4(19)
            hdr.data.a = (bit<8>)(hdr.data.a << 1)[(bit<2>)hdr.data.b +: 2];
                                 ^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 3200058
blame:
  explanation: The compiler stops in UselessCasts.
  pass_name: UselessCasts
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = (bit<8>)hdr.data.a[((bit<2>)hdr.data.b - 1) +: 2];
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: '`DoStrengthReduction::postorder(PlusSlice)`, in frontends/p4/strengthReduction.cpp, moves the
  amount of the shift into the offset without a cast. With an amount of the type of the offset, as in
  `<< 2w1`, it compiles, and is wrong: the new offset wraps around.'
origin: generated
