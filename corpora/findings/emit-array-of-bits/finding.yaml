format: 1
key: 'p4c crash: expandEmit.cpp expected struct type'
title: emit of an array of bit-strings stops with an internal error
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: bit<8>: expected a struct or header_union type'
  message: |-
    In file: midend/expandEmit.cpp:39
    Compiler Bug: bit<8>: expected a struct or header_union type
  diagnostic: 'line 5: cannot emit bit<8>[1]'
  rules:
  - type.library.emit
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ExpandEmit.
  pass_name: ExpandEmit
  before: |-
    control c(packet_out packet, in bit<8>[1] x) {
        apply {
            packet.emit<bit<8>[1]>(x);
        }
    }

    control Block(packet_out packet, in bit<8>[1] x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The program is invalid, since emit goes to each element and a bit-string cannot be emitted, but
  it should get a diagnostic. A tuple of headers ends the same way.
origin: aimed
