# Known faults of p4c's conversion of P4_14. A link that is no address names a folder of `corpora`.

version: 1
deviations:
  - id: p4-14-parser-exception-ignored
    targets: [bmv2]
    why: A parser exception neither drops the packet nor runs its handler.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: violation
      program:
        - ^parser \w+ \{
      rule: p4-14.exception.default
    turn_down: [p4-14-exception]

  - id: p4-14-exception-handler-ignored
    targets: [bmv2]
    why: The handler of a parser exception is left out.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: violation
      program:
        - ^parser_exception\b
    turn_down: [p4-14-exception]

  - id: p4-14-checksum-error-ignored
    targets: [bmv2]
    why: A packet that fails a verify clause is forwarded.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: violation
      program:
        - ^calculated_field [^}]*\bverify\b
    turn_down: [p4-14-exception]

  - id: p4-14-parse-error-in-select-refused
    targets: [bmv2, p4c]
    why: parse_error is refused as the target of a select case.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: rejects-valid
      message: syntax error
      program:
        - ': parse_error\b'
    turn_down: [p4-14-exception]

  - id: p4-14-parser-drop-refused
    targets: [bmv2, p4c]
    why: parser_drop is refused in an exception handler.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: rejects-valid
      message: syntax error
      program:
        - \bparser_drop;
    turn_down: [p4-14-exception]

  - id: p4-14-parser-status-missing
    targets: [bmv2, p4c]
    why: The standard metadata has no parser_status.
    link: https://github.com/p4lang/p4c#known-issues
    match:
      verdict: rejects-valid
      message: Field parser_status is not a member

  - id: p4-14-initializer-ignored
    targets: [bmv2, "p4c:passes"]
    why: The initializer of metadata is ignored.
    link: findings/p4-14-initializer-ignored
    match:
      verdict: violation
      program:
        - ^metadata \w+ \w+ \{
    turn_down: [p4-14-initializer]

  - id: p4-14-egress-drop-overridden
    targets: [bmv2]
    why: A write to egress_spec undoes a drop in egress.
    link: https://github.com/p4lang/behavioral-model/blob/main/docs/simple_switch.md
    match:
      verdict: violation
      program:
        - \bdrop\(\);
        - modify_field\(standard_metadata\.egress_spec
        - ^control egress \{\s*[^\s}]
    turn_down: [p4-14-drop-override]

  - id: p4-14-register-read-not-converted
    targets: [bmv2, p4c]
    why: register_read into a field of another signedness or width is refused.
    link: findings/p4-14-register-read-not-converted
    match:
      verdict: rejects-valid
      message: type-error.*\.read\(
      program:
        - \bregister_read\(
    turn_down: [signed-register]

  - id: p4-14-register-write-not-converted
    targets: [bmv2, p4c]
    why: register_write of a signed field of another width is refused.
    link: findings/p4-14-register-write-not-converted
    match:
      verdict: rejects-valid
      message: "type-error.*'\\(bit<\\d+>\\)"
      program:
        - \bregister_write\(
    turn_down: [signed-register]

  - id: p4-14-masked-write-to-signed-field-refused
    targets: [bmv2, p4c]
    why: modify_field with a mask is refused on a signed field.
    match:
      verdict: rejects-valid
      message: "type-error.*'\\(int<\\d+>\\)"
      program:
        - \bmodify_field\([^,;]*,[^,;]*,
    turn_down: [signed-slice-write]

  - id: p4-14-hash-of-invalid-header
    targets: [bmv2, "p4c:passes"]
    why: A hash takes in the fields of an invalid header.
    link: findings/p4-14-hash-of-invalid-header
    match:
      verdict: violation
      rule: p4-14.calculation.invalid-header
      program:
        - \bmodify_field_with_hash_based_offset\(

  - id: p4-14-last-update-clause-wins
    targets: [bmv2, "p4c:passes"]
    why: Of two update clauses that apply, the last is taken.
    link: findings/p4-14-last-update-clause-wins
    match:
      verdict: violation
      program:
        - ^calculated_field [^}]*\bupdate\b[^}]*\bupdate\b

  - id: p4-14-payload-skips-parsed-headers
    targets: [bmv2, "p4c:passes"]
    why: payload leaves out the headers that were parsed.
    link: findings/p4-14-payload-skips-parsed-headers
    match:
      verdict: violation
      program:
        - ^field_list [^}]*\bpayload;

  - id: p4-14-saturating-sum-cuts-operand
    targets: [bmv2, "p4c:passes"]
    why: A saturating sum first cuts an operand that its field cannot hold.
    link: findings/p4-14-saturating-sum-cuts-operand
    match:
      verdict: violation
      rule: p4-14.primitive.saturate
      pass: P4_14 conversion
      program:
        - \b(add|subtract)\w*\([^;]*,([^;]*\.\w+| -\d)
