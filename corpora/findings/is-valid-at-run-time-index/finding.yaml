format: 1
key: 'bmv2 crash: terminate called after throwing instance Type not convertible string died SIGABRT (is-valid-at-run-time-index)'
title: A stack element at a run-time index stops the switch, except where a control uses one of its fields
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  message: |-
    terminate called after throwing an instance of 'Json::LogicError'
      what():  Type is not convertible to string
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '00'
  allowed:
  - - port: 0
      data: '00'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  else
  - '         sent to port 0'
  rules:
  - header.is-valid
  - stack.run-time-index
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: A target may refuse a run-time index ("Operations on header stacks"), but the compiler accepts
  it. It writes an expression for the element (backends/bmv2/common/expression.cpp:210), also where the
  switch takes only the name of a header or a field. Here that is `isValid()`. A table key such as `hdr.s[i].f`
  stops the switch in the same way. So does an assignment to `hdr.s[i]`, which is https://github.com/p4lang/behavioral-model/issues/1125,
  and a write or an `extract` in a parser, which is https://github.com/p4lang/p4c/issues/2447.
origin: aimed
