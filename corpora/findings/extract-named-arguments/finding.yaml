format: 1
key: 'p4c rejects-valid: argument must header'
title: extract is refused when its named arguments come in the other order
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(7): [--Werror=type-error] error: variableFieldSizeInBits
    = (bit<32>)8: argument must be a header'
  message: |-
    program.p4(7): [--Werror=type-error] error: variableFieldSizeInBits = (bit<32>)8: argument must be a header
            packet.extract(variableFieldSizeInBits = 8, variableSizeHeader = h);
                           ^^^^^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in CheckCoreMethods.
  pass_name: CheckCoreMethods
  before: |-
    header H { varbit<8> v; }

    parser p(packet_in packet, out H h) {
        state start {
            packet.extract<H>(variableFieldSizeInBits = (bit<32>)8, variableSizeHeader = h);
            transition accept;
        }
    }

    parser Block(packet_in packet, out H h);

    package Top(Block b);

    Top(p()) main;
public_report: none
notes: Named arguments may come in any order. The compiler takes the first one for the header.
origin: aimed
