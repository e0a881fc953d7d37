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
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: '0302030411223344'
  observed:
  - port: 0
    data: '0402030411223344'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x03'
    observed: '0x04'
    differs: true
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0x04'
    differs: false
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 13  parser Parse
  - line 14  state start
  - line 15  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 20  control In
  - line 4   function next
  - line 5   n = 0x2
  - line 6   result = 0x2
  - line 6   return
  - line 22  hdr.data.a = 0x3
  - line 30  control Deparse
  - line 32  hdr.data
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.function
  - operator.add
  - statement.assign
  - statement.compound-assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: FrontEnd_60_InlineFunctions is the first pass that changes the result.
  pass_name: InlineFunctions
  before: |-
    bit<8> next(inout bit<8> n) {
        @name("hasReturned") bool hasReturned_0;
        @name("retval") bit<8> retval_0;
        hasReturned_0 = false;
        n = n + 8w1;
        {
            hasReturned_0 = true;
            retval_0 = n;
        }
        return retval_0;
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = hdr.data.a + next(hdr.data.a);
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            @inlinedFrom("next") {
                bit<8> n_0;
                n_0 = hdr.data.a;
                @name("hasReturned") bool hasReturned_0;
                @name("retval") bit<8> retval_0;
                hasReturned_0 = false;
                n_0 = n_0 + 8w1;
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
