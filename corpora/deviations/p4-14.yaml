# Known faults of p4c's conversion of P4_14.
# `trigger: []` says that no rewrite is known to cure the example.

version: 2
deviations:
  - id: p4-14-checksum-error-ignored
    targets: [bmv2]
    why: A packet that fails a verify clause is forwarded.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-checksum-error-ignored.p4
    std: p4-14
    trigger: []
    match:
      verdict: violation
    turn_down: [p4-14-exception]

  - id: p4-14-egress-drop-overridden
    targets: [bmv2]
    why: A write to egress_spec undoes a drop in egress.
    link: https://github.com/p4lang/behavioral-model/blob/main/docs/simple_switch.md
    example: examples/p4-14-egress-drop-overridden.p4
    std: p4-14
    trigger: []
    match:
      verdict: violation
    turn_down: [p4-14-drop-override]

  - id: p4-14-exception-handler-ignored
    targets: [bmv2]
    why: The handler of a parser exception is left out.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-exception-handler-ignored.p4
    std: p4-14
    trigger: []
    match:
      verdict: violation
    turn_down: [p4-14-exception]

  - id: p4-14-hash-ignores-output-width
    targets: [bmv2, 'p4c:passes']
    why: A P4_14 hash is not cut to its output_width.
    example: ../findings/p4-14-hash-ignores-output-width
    std: p4-14
    trigger: []
    match:
      verdict: violation

  - id: p4-14-hash-of-invalid-header
    targets: [bmv2, 'p4c:passes']
    why: A hash takes in the fields of an invalid header.
    example: ../findings/p4-14-hash-of-invalid-header
    std: p4-14
    trigger: []
    match:
      verdict: violation

  - id: p4-14-initializer-ignored
    targets: [bmv2, 'p4c:passes']
    why: The initializer of metadata is ignored.
    example: ../findings/p4-14-initializer-ignored
    std: p4-14
    trigger: []
    match:
      verdict: violation
    turn_down: [p4-14-initializer]

  - id: p4-14-last-update-clause-wins
    targets: [bmv2, 'p4c:passes']
    why: Of two update clauses that apply, the last is taken.
    example: ../findings/p4-14-last-update-clause-wins
    std: p4-14
    trigger: []
    match:
      verdict: violation

  - id: p4-14-masked-write-to-signed-field-refused
    targets: [bmv2, p4c]
    why: modify_field with a mask is refused on a signed field.
    example: examples/p4-14-masked-write-to-signed-field-refused.p4
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: type-error.*'\(int<\d+>\)
    turn_down: [signed-slice-write]

  - id: p4-14-nested-list-aborts-switch
    targets: [bmv2]
    why: A nested P4_14 field list in a checksum aborts the switch.
    example: ../findings/p4-14-nested-list-aborts-switch
    std: p4-14
    trigger: []
    match:
      verdict: crash
      message: Json::LogicError

  - id: p4-14-parse-error-in-select-refused
    targets: [bmv2, p4c]
    why: parse_error is refused as the target of a select case.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-parse-error-in-select-refused.p4
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: syntax error
    turn_down: [p4-14-exception]

  - id: p4-14-parser-drop-refused
    targets: [bmv2, p4c]
    why: parser_drop is refused in an exception handler.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-parser-drop-refused.p4
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: syntax error
    turn_down: [p4-14-exception]

  - id: p4-14-parser-exception-ignored
    targets: [bmv2]
    why: A parser exception neither drops the packet nor runs its handler.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-parser-exception-ignored.p4
    std: p4-14
    trigger: []
    match:
      verdict: violation
    turn_down: [p4-14-exception]

  - id: p4-14-parser-status-missing
    targets: [bmv2, p4c]
    why: The standard metadata has no parser_status.
    link: https://github.com/p4lang/p4c#known-issues
    example: examples/p4-14-parser-status-missing.p4
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: Field parser_status is not a member

  - id: p4-14-payload-skips-parsed-headers
    targets: [bmv2, 'p4c:passes']
    why: payload leaves out the headers that were parsed.
    example: ../findings/p4-14-payload-skips-parsed-headers
    std: p4-14
    trigger: []
    match:
      verdict: violation

  - id: p4-14-register-read-not-converted
    targets: [bmv2, p4c]
    why: register_read into a field of another signedness or width is refused.
    example: ../findings/p4-14-register-read-not-converted
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: type-error.*\.read\(
    turn_down: [signed-register]

  - id: p4-14-register-write-not-converted
    targets: [bmv2, p4c]
    why: register_write of a signed field of another width is refused.
    example: ../findings/p4-14-register-write-not-converted
    std: p4-14
    trigger: []
    match:
      verdict: rejects-valid
      message: type-error.*'\(bit<\d+>\)
    turn_down: [signed-register]

  - id: p4-14-saturating-sum-cuts-operand
    targets: [bmv2, 'p4c:passes']
    why: A saturating sum first cuts an operand that its field cannot hold.
    example: ../findings/p4-14-saturating-sum-cuts-operand
    std: p4-14
    trigger: []
    match:
      verdict: violation

  - id: p4-14-wide-constant-is-cut
    targets: [bmv2, 'p4c:passes']
    why: A constant is cut to the width of the field that it is compared with.
    link: https://github.com/p4lang/p4c/issues/2023
    example: examples/p4-14-wide-constant-is-cut.p4
    std: p4-14
    trigger: []
    match:
      verdict: violation
