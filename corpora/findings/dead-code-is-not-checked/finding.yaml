format: 1
key: 'p4c accepts-invalid: type.assignment.type'
title: Invalid code is accepted if constant folding removes it first
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: the assigned value must be bit<1>, not bool'
  diagnostic: 'line 4: the assigned value must be bit<1>, not bool'
  rules:
  - type.assignment.type
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: 'ConstantFolding runs before the first type check (frontends/p4/frontend.cpp:241 and 254), and
  checks no types itself. Here it removes the `if` (frontends/common/constantFolding.cpp:1158). For the
  same reason p4c accepts `false || 1` (line 608), `true ? 8w1 : false` (line 837), and `x << 0` as an
  `inout` argument (line 878). Two more forms have reports: `(int<8>)16w1` is https://github.com/p4lang/p4c/issues/5301,
  and `8w1[8:1]` is https://github.com/p4lang/p4c/issues/5302.'
origin: aimed
