# The known bugs of p4c-dpdk and of DPDK's pipeline. Those of p4c's front end are in p4c.yaml.
version: 2
deviations:
  - id: dpdk-shared-subexpression
    targets: [dpdk]
    why: A value that one expression uses twice is taken from the wrong temporary.
    example: ../findings/dpdk-shared-subexpression
    trigger: dpdk-shared-subexpression
    match:
      verdict: violation

  - id: dpdk-connective-of-orderings
    targets: [dpdk]
    why: A comparison with < or > beside && is compiled as beside ||.
    example: ../findings/dpdk-connective-of-orderings
    trigger: dpdk-connective-of-orderings
    match:
      verdict: violation

  - id: dpdk-advance-is-ignored
    targets: [dpdk]
    why: packet_in.advance does nothing.
    example: ../findings/dpdk-advance-is-ignored
    trigger: []
    turn_down: [advance]
    match:
      verdict: violation

  - id: dpdk-packet-length-is-lost
    targets: [dpdk]
    why: packet_in.length() is accepted, and no instruction computes it.
    example: ../findings/dpdk-packet-length-is-lost
    trigger: []
    turn_down: [packet-length]
    match:
      verdict: violation

  - id: dpdk-short-packet-is-no-error
    targets: [dpdk]
    why: A packet that is too short for extract gives NoError.
    example: ../findings/dpdk-short-packet-is-no-error
    trigger: []
    turn_down: [short-packet]
    match:
      verdict: violation

  - id: dpdk-verify-error-is-lost
    targets: [dpdk]
    why: For PNA, the error of a failed verify does not reach the main control.
    example: ../findings/dpdk-verify-error-is-lost
    trigger: []
    turn_down: [verify, no-match]
    match:
      verdict: violation

  - id: dpdk-drop-is-final
    targets: [dpdk]
    why: send_to_port after drop_packet does not send the packet.
    example: ../findings/dpdk-drop-is-final
    trigger: []
    match:
      verdict: violation

  - id: dpdk-signed-comparison
    targets: [dpdk]
    why: Signed numbers are compared as unsigned.
    example: ../findings/dpdk-signed-comparison
    trigger: signed-comparison
    match:
      verdict: violation

  - id: dpdk-shift-amount-wraps
    targets: [dpdk]
    why: A shift by 64 or more at run time does not give 0.
    example: ../findings/dpdk-shift-amount-wraps
    trigger: []
    turn_down: [variable-shift]
    match:
      verdict: violation

  - id: dpdk-register-index-wraps
    targets: [dpdk]
    why: A register write past the end goes to another cell.
    example: ../findings/dpdk-register-index-wraps
    trigger: []
    match:
      verdict: violation

  - id: dpdk-checksum-state-is-ignored
    targets: [dpdk]
    why: get_state and set_state of InternetChecksum do nothing.
    example: ../findings/dpdk-checksum-state-is-ignored
    trigger: []
    match:
      verdict: violation

  - id: dpdk-write-to-invalid-header
    targets: [dpdk]
    why: A write to a field of an invalid header changes the payload of a packet.
    example: ../findings/dpdk-write-to-invalid-header
    trigger: []
    turn_down: [invalid-write]
    match:
      verdict: violation

  - id: dpdk-test-with-empty-branch
    targets: [dpdk]
    why: A conditional in the test of an if is computed after the test.
    example: ../findings/dpdk-test-with-empty-branch
    trigger: dpdk-conditional-in-test
    match:
      verdict: violation

  - id: dpdk-field-past-256-bytes
    targets: [dpdk]
    why: Sizes and offsets in a header are taken modulo 256 bytes.
    example: ../findings/dpdk-field-past-256-bytes
    trigger: []
    match:
      verdict: violation

  - id: dpdk-copy-follows-later-write
    targets: [dpdk]
    why: A copy that is read once takes the value that its source has later.
    example: ../findings/dpdk-copy-follows-later-write
    trigger: dpdk-copy-follows-later-write
    match:
      verdict: violation

  - id: dpdk-register-read-follows-write
    targets: [dpdk, "p4c:passes"]
    why: For PSA, a value read from a register changes with a later write to that register.
    example: ../findings/dpdk-register-read-follows-write
    trigger: dpdk-register-read-follows-write
    match:
      verdict: violation

  - id: dpdk-header-variable-copy-is-lost
    targets: [dpdk]
    why: The assignment of a header variable to a header does nothing.
    example: ../findings/dpdk-header-variable-copy-is-lost
    trigger: dpdk-header-variable-copy-is-lost
    match:
      verdict: violation

  - id: dpdk-constant-compared-first
    targets: [dpdk]
    why: A comparison with a constant on the left gives an instruction that DPDK does not load.
    example: ../findings/dpdk-constant-compared-first
    trigger: dpdk-constant-compared-first
    match:
      verdict: crash
      message: a jump compares a number

  - id: dpdk-switch-on-no-action
    targets: [dpdk]
    why: A switch with the label NoAction gives an instruction that DPDK does not load.
    example: ../findings/dpdk-switch-on-no-action
    trigger: []
    match:
      verdict: crash
      message: a jump tests for an action that is not declared

  - id: dpdk-complement-of-odd-width
    targets: [dpdk]
    why: ~ of a number that is no whole bytes gives a field that DPDK does not load.
    example: ../findings/dpdk-complement-of-odd-width
    trigger: dpdk-complement-of-odd-width
    match:
      verdict: crash
      message: a field of the metadata is no whole bytes

  - id: dpdk-bool-field
    targets: [dpdk]
    why: A bool in a header stops the compiler.
    example: ../findings/dpdk-bool-field
    trigger: []
    turn_down: [bool-field]
    match:
      verdict: crash
      message: header fields should be of type bit<> or varbit<>

  - id: dpdk-context-of-computed-key
    targets: [dpdk]
    why: With --context, a key that is no field gives a segmentation fault.
    example: ../findings/dpdk-context-of-computed-key
    trigger: dpdk-context-of-computed-key
    match:
      verdict: crash

  - id: dpdk-comparison-of-tests
    targets: [dpdk]
    why: == between two comparisons stops the compiler.
    example: ../findings/dpdk-comparison-of-tests
    trigger: dpdk-comparison-of-tests
    match:
      verdict: crash
      message: 'printUtils\.cpp:\d+\s+Compiler Bug: [^\n]* [=!<>]=? [^\n]*not implemented'

  - id: dpdk-operator-not-implemented
    targets: [dpdk]
    why: A multiplication or a saturating operator stops the compiler with an internal error.
    example: ../findings/dpdk-operator-not-implemented
    trigger: []
    turn_down: [multiply, saturate]
    match:
      verdict: crash
      message: 'dpdkHelpers\.cpp:\d+\s+Compiler Bug: [^\n]* (\*|\| [+-] \|) [^\n]*not implemented'

  - id: dpdk-run-time-slice-offset
    targets: [dpdk]
    why: A slice with an offset that is known only at run time stops the compiler.
    example: ../findings/dpdk-run-time-slice-offset
    trigger: []
    turn_down: [variable-slice]
    match:
      verdict: crash
      message: '(?s)PlusSlice.*Untraversed node|(printUtils|dpdkArch)\.cpp:\d+\s+Compiler Bug: [^\n]*\+:\d+\]; not implemented'

  - id: dpdk-branch-in-function-in-parser
    targets: [dpdk]
    why: A function with an if and a variable stops the compiler if a parser calls it.
    example: ../findings/dpdk-branch-in-function-in-parser
    trigger: []
    turn_down: [parser-side-effect]
    match:
      verdict: crash
      message: '(?s)parserUnroll\.cpp:\d+\s+Compiler Bug: [^\n]*: if .*unexpected declaration or statement'

  - id: dpdk-parser-loop
    targets: [dpdk]
    why: A loop in a parser stops the compiler with an internal error.
    example: ../findings/dpdk-parser-loop
    trigger: []
    turn_down: [advance]
    match:
      verdict: crash
      message: Unsupported parser loop

  - id: dpdk-negation-under-connective
    targets: [dpdk]
    why: <= on the left of ||, or ! on the left of &&, stops the compiler.
    example: ../findings/dpdk-negation-under-connective
    trigger: dpdk-connective-of-orderings
    match:
      verdict: crash
      message: Logical Expression Unroll pass failed

  - id: dpdk-conditional-under-shift
    targets: [dpdk]
    why: A conditional on the left of ++, or under a slice, is refused for a shift that the program does not have.
    example: ../findings/dpdk-conditional-under-shift
    trigger: dpdk-conditional-under-shift
    match:
      verdict: rejects-valid

  - id: dpdk-write-in-action-is-removed
    targets: [dpdk]
    why: A write in an action is removed if the action read the variable before it.
    example: ../findings/dpdk-write-in-action-is-removed
    trigger: []
    match:
      verdict: violation

  - id: dpdk-constant-store-before-test-is-removed
    targets: [dpdk]
    why: A constant that is stored once is lost if its one use is a test.
    example: ../findings/dpdk-constant-store-before-test-is-removed
    trigger: []
    match:
      verdict: violation
