format: 1
key: 'bmv2 violation in InlineFunctions: +, function'
title: A compound assignment reads its target after the right side has changed it
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '01'
  allowed:
  - - port: 0
      data: '03'
  observed:
  - port: 0
    data: '04'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x03'
    observed: '0x04'
    differs: true
  trace:
  - line 14  extract hdr.data = {a = 0x1}
  - line 3   function next
  - line 4   n = 0x2
  - line 5   result = 0x2
  - line 5   return
  - line 21  hdr.data.a = 0x3
  - '         sent to port 0'
  rules:
  - statement.compound-assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_60_InlineFunctions is the first pass that changes the result.
  pass_name: InlineFunctions
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = hdr.data.a + next(hdr.data.a);
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            @inlinedFrom("next") {
                bit<8> n_0;
                n_0 = hdr.data.a;
                @name("hasReturned") bool hasReturned_0;
                @name("retval") bit<8> retval_0;
                hasReturned_0 = false;
                n_0 = 8w2;
                {
                    hasReturned_0 = true;
                    retval_0 = n_0;
                }
                hdr.data.a = n_0;
                bit<8> inlinedRetval;
                inlinedRetval = retval_0;
                hdr.data.a = hdr.data.a + inlinedRetval;
            }
        }
    }
public_report: none
notes: '`A += B` is `A = A + B` with `A` evaluated once ("Assignment statement"), and operands are evaluated
  left to right. p4c compiles `a = a + next(a)` correctly.'
origin: aimed
