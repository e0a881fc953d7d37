format: 1
key: 'bmv2 crash: shift amount limited this target died SIGSEGV'
title: p4c-bm2-psa dies of a signal after it reports a shift past its limit
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: program.p4(25): [--Werror=overlimit] error: hdr.data.a >> 302: shift
    amount limited to 256 on this target'
  message: |-
    program.p4(25): [--Werror=overlimit] error: hdr.data.a >> 302: shift amount limited to 256 on this target
            hdr.data.a = hdr.data.a >> 102 >> 200;
                         ^^^^^^^^^^^^^^^^^^^^^^^^
    p4c-bm2-psa died of SIGSEGV
  warnings:
  - 'program.p4(25): [--Wwarn=overflow] warning: hdr.data.a >> 102: shifting value with 8 bits by 102'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 3100631
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
notes: The two shifts are merged into one of 302 bits, which is past the stated limit. p4c-bm2-ss gives
  that error and exits with 1.
origin: generated
