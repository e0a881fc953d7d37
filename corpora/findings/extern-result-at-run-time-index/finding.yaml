format: 1
key: 'bmv2 crash: actions.h Assertion failed died SIGABRT tag == ActionParam::FIELD'
title: A register that is read into an element at a run-time index aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: actions.h:344: T bm::ActionParam::to(bm::ActionEngineState*)
    const [with T = bm::Field&]: Assertion `tag == ActionParam::FIELD'' failed.'
  message: |-
    simple_switch: actions.h:344: T bm::ActionParam::to(bm::ActionEngineState*) const [with T = bm::Field&]: Assertion `tag == ActionParam::FIELD' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: 00ea
  allowed:
  - - port: 0
      data: ea
  trace:
  - line 9   extract hdr.full[1] = {f0 = 0x0}
  - line 19  extern In.reg2.read
  - '         sent to port 0'
  rules:
  - stack.run-time-index
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - header.write-invalid
  - v1model.register.read
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 910013
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
notes: 'An `out` argument may be any l-value. The back end passes an expression where the primitive of
  the switch wants a field. Unlike `is-valid-at-run-time-index`, the switch loads this output: it takes
  an expression there, and only aborts when the primitive runs.'
origin: generated
