format: 1
key: 'bmv2 violation in DefaultArguments: +'
title: Named arguments are evaluated in the order of the parameters if the call uses a default value
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '0000'
  allowed:
  - - port: 0
      data: '0202'
  observed:
  - port: 0
    data: '0200'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.h.a
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.h.b
    allowed: '0x02'
    observed: '0x00'
    differs: true
  trace:
  - line 18  extract hdr.h = {a = 0x0, b = 0x0}
  - line 7   function bump
  - line 8   v = 0x2
  - line 9   result = 0x2
  - line 9   return
  - line 12  function f
  - line 13  result = 0x2
  - line 13  return
  - line 25  hdr.h.b = 0x2
  - '         sent to port 0'
  rules:
  - call.copy-in
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: DefaultArguments is the first pass that changes the result.
  pass_name: DefaultArguments
  before: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.h.b = f(y = bump(hdr.h.a), x = hdr.h.a);
        }
    }
  after: |-
    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.h.b = f(x = hdr.h.a, y = bump(hdr.h.a), z = (bit<8>)0);
        }
    }
public_report: none
notes: '"Calling convention: call by copy in/copy out" evaluates arguments "from left to right as they
  appear in the function call expression". DefaultArguments rebuilds the list in declared order. See frontends/p4/defaultArguments.cpp:42.'
