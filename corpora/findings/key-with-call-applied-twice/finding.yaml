format: 1
key: 'bmv2 violation in SideEffectOrdering: key-with-call-applied-twice'
title: A key with a call is computed for only one of the places that apply its table
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.res.r31
  packet:
    port: 0
    data: 8a00
  allowed:
  - - port: 0
      data: 8a00
  observed:
  - port: 0
    data: '0100'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.res.r31
    allowed: '0x8a'
    observed: '0x01'
    differs: true
  - name: hdr.res.f6
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 14  extract hdr.res = {r31 = 0x8a, f6 = 0x0}
  - line 33  else
  - line 6   function f1
  - line 7   result = 0x1
  - line 7   return
  - line 25  table In.t1 misses on k0 = 0x2
  - '         action NoAction'
  - '         sent to port 0'
  rules:
  - table.apply
  - call.function
  - equal.scalar
  - operator.bitwise
  - statement.if
  - statement.return
  - table.miss
  warnings:
  - '[--Wwarn=uninitialized-use] warning: tmp_1 may be uninitialized'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 910088
blame:
  explanation: FrontEnd_37_SideEffectOrdering is the first pass that changes the result.
  pass_name: SideEffectOrdering
  before: |-
    control In(inout S hdr, inout S1 q, inout standard_metadata_t r) {
        @name("act3") action act3_0(bit<8> d2) {
            hdr.res.r31 = d2;
        }
        @name("t1") table t1_0 {
            key = { 8w3 ^ f1(): range @name("k0"); }
            actions = { act3_0(); @defaultonly NoAction(); }
            entries = {
                priority = 1: 8w0: act3_0(8w1);
            }
            default_action = NoAction();
        }
        apply {
            if (hdr.res.f6 != 8w0) {
                t1_0.apply();
            } else {
                t1_0.apply();
            }
        }
    }
  after: |-
    control In(inout S hdr, inout S1 q, inout standard_metadata_t r) {
        @name("act3") action act3_0(bit<8> d2) {
            hdr.res.r31 = d2;
        }
        bit<8> key_0;
        @name("t1") table t1_0 {
            key = { key_0: range @name("k0"); }
            actions = { act3_0(); @defaultonly NoAction(); }
            entries = {
                priority = 1: 8w0: act3_0(8w1);
            }
            default_action = NoAction();
        }
        bit<8> tmp;
        bit<8> tmp_0;
        bit<8> tmp_1;
        apply {
            if (hdr.res.f6 != 8w0) {
                {
                    tmp = 8w3;
                    tmp_0 = f1();
                    tmp_1 = tmp ^ tmp_0;
                    key_0 = tmp_1;
                }
                t1_0.apply();
            } else {
                key_0 = tmp_1;
                t1_0.apply();
            }
        }
    }
notes: The keys are evaluated each time that a table is applied ("Match-action unit execution semantics").
  SideEffectOrdering moves the call into a temporary, and assigns that before one application alone, so
  the other looks up an unset value. The warning is about that temporary.
origin: generated
