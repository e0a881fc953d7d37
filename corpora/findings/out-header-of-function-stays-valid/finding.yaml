format: 1
key: 'bmv2 violation in InlineFunctions: out-header-of-function-stays-valid'
title: A header that one function passes to another as `out` stays valid
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, payload
  packet:
    port: 0
    data: 01ab
  allowed:
  - - port: 0
      data: ab
  observed:
  - port: 0
    data: 01ab
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 1 byte
    observed: 2 bytes
    differs: true
  - name: payload
    allowed: '0xab'
    observed: '0x01'
    differs: true
  trace:
  - line 16  extract hdr.h = {a = 0x1}
  - line 7   function wrap
  - line 5   function fn
  - '         sent to port 0'
  rules:
  - call.out-parameter
  - call.copy-in
  - call.copy-out
  - call.function
  - emit.invalid
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 921217
blame:
  explanation: FrontEnd_60_InlineFunctions is the first pass that changes the result.
  pass_name: InlineFunctions
  before: |-
    void fn(out H h) @hidden { }

    void wrap(inout H h) {
        fn(h);
    }

    control C(inout S hdr, inout M meta) { apply @hidden { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            wrap(hdr.h);
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply @hidden { } }
  after: |-
    void fn(out H h) { }

    void wrap(inout H h) {
        @inlinedFrom("fn") { }
    }

    control C(inout S hdr, inout M meta) { apply { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            @inlinedFrom("wrap") {
                H h_1;
                h_1 = hdr.h;
                @inlinedFrom("fn") { }
                hdr.h = h_1;
            }
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }
notes: 'An `out` parameter starts with its headers invalid ("Calling convention: call by copy in/copy
  out"). `FunctionsInliner::inlineBefore` (frontends/p4/functionsInlining.cpp:265) lets the callee work
  directly on a variable of the calling function, and does not reset it. A header that belongs to the
  control is copied, and is right.'
origin: generated
