# Known faults of p4c's bmv2 back ends and of the switches, and those of p4c that only packets show.
# `trigger: []` says that no rewrite is known to cure the example.

version: 2
deviations:
  - id: action-data-argument-loses-its-effect
    targets: [bmv2, 'p4c:passes']
    why: The argument for action data is not evaluated before the call, so its effect is lost or comes late.
    example: ../findings/action-data-argument-loses-its-effect
    trigger: [action-data-argument-loses-its-effect, action-data-argument-out-of-order]
    match:
      verdict: violation

  - id: action-data-as-index
    targets: [bmv2]
    why: Action data used as a stack index stops the switch.
    example: ../findings/action-data-as-index
    trigger: action-data-as-index
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: ''runtime_data'''

  - id: action-run-after-miss-with-profile
    targets: [bmv2]
    why: After a miss in a table with an action profile or selector, a switch on action_run takes no case.
      p4c warns of this limit.
    link: https://github.com/p4lang/p4c/issues/5101
    example: examples/action-run-after-miss-with-profile.p4
    trigger: action-run-after-miss-with-profile
    match:
      verdict: violation

  - id: assignment-index-after-right-side
    targets: [bmv2, 'p4c:passes']
    why: The index on the left of an assignment is read after a side effect on the right has changed it.
    example: examples/assignment-index-after-right-side.p4
    trigger: assignment-index-after-right-side
    match:
      verdict: violation

  - id: bool-action-data-in-entry
    targets: [bmv2]
    why: A constant entry with a bool argument crashes the back end.
    example: ../findings/bool-action-data-in-entry
    trigger: bool-action-data-in-entry
    match:
      verdict: crash
      message: SIGSEGV

  - id: bool-field-at-run-time-index
    targets: [bmv2]
    why: A write to a bool field of a stack element at a run-time index is lost.
    example: ../findings/bool-field-at-run-time-index
    trigger: bool-field-at-run-time-index
    match:
      verdict: violation

  - id: bool-field-of-stack-last
    targets: [bmv2]
    why: Reading a bool field of stack.last crashes the switch or gives a wrong value.
    example: ../findings/bool-field-of-stack-last
    trigger: bool-field-of-stack-last
    match:
      verdict: [crash, violation]

  - id: compound-assignment-reads-late
    targets: [bmv2, 'p4c:passes']
    why: A compound assignment reads its target after the right side has changed it.
    example: ../findings/compound-assignment-reads-late
    trigger: compound-assignment-reads-late
    match:
      verdict: violation

  - id: concatenation-of-mixed-signs
    targets: [bmv2]
    why: The bmv2 compiler refuses to concatenate a signed and an unsigned value.
    example: ../findings/concatenation-of-mixed-signs
    trigger: concatenation-of-mixed-signs
    match:
      verdict: [rejects-valid, crash]
      message: 'error: ''\((int|bit)<\d+>\)'

  - id: constant-conditional-loses-width
    targets: [bmv2, 'p4c:passes']
    why: A conditional with a constant condition is folded before its int branch is cast.
    link: https://github.com/p4lang/p4c/issues/5303
    example: examples/constant-conditional-loses-width.p4
    trigger: constant-conditional-loses-width
    match:
      verdict: violation

  - id: copy-of-stack-last
    targets: [bmv2]
    why: Copying the last element of a stack whole, or testing its validity, aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3504
    example: examples/copy-of-stack-last.p4
    trigger: copy-of-stack-last
    match:
      verdict: crash

  - id: default-action-with-profile
    targets: [bmv2]
    why: The default action of a table with an action profile or selector never runs.
    link: https://github.com/p4lang/p4c/issues/5101
    example: examples/default-action-with-profile.p4
    trigger: default-action-with-profile
    match:
      verdict: violation

  - id: default-argument-reorders-named-ones
    targets: [bmv2, 'p4c:passes']
    why: Named arguments are evaluated in declared order if the call uses a default value.
    example: ../findings/default-argument-reorders-named-ones
    trigger: default-argument-reorders-named-ones
    match:
      verdict: violation

  - id: duplicate-exact-entries
    targets: [bmv2]
    why: The bmv2 compiler accepts two constant entries with the same exact key.
    example: ../findings/duplicate-exact-entries
    trigger: []
    match:
      verdict: accepts-invalid
      message: an earlier entry has this key

  - id: empty-range-entry
    targets: [bmv2]
    why: A constant entry with an empty range stops the switch.
    link: https://github.com/p4lang/behavioral-model/blob/main/docs/simple_switch.md
    example: examples/empty-range-entry.p4
    trigger: empty-range-entry
    match:
      verdict: crash
      message: match key is malformed

  - id: enum-members-with-one-value-differ
    targets: [bmv2, 'p4c:passes']
    why: Two members of a serializable enum with the same value compare as unequal.
    example: ../findings/enum-members-with-one-value-differ
    trigger: enum-members-with-one-value-differ
    match:
      verdict: violation

  - id: exit-in-callee-dead-store
    targets: [bmv2, 'p4c:passes']
    why: A store before a call that exits is removed as dead.
    link: https://github.com/p4lang/p4c/issues/2374
    example: examples/exit-in-callee-dead-store.p4
    trigger: exit-in-callee-dead-store
    match:
      verdict: violation

  - id: exit-skips-copy-out
    targets: [bmv2, 'p4c:passes']
    why: After exit, an argument that was passed through a temporary is not copied out.
    link: https://github.com/p4lang/p4c/issues/2225
    example: examples/exit-skips-copy-out.p4
    trigger: exit-skips-copy-out
    match:
      verdict: violation

  - id: extern-result-in-loop-is-stale
    targets: [bmv2]
    why: A variable written by an extern in a loop keeps its value from before the loop.
    example: ../findings/extern-result-in-loop-is-stale
    trigger: extern-result-in-loop-is-stale
    match:
      verdict: violation

  - id: extern-result-into-slice
    targets: [bmv2]
    why: A register read into a slice is lost, or refused if the slice does not start at bit 0.
    example: ../findings/extern-result-into-slice
    trigger: extern-result-into-slice
    match:
      verdict: [violation, rejects-valid]

  - id: field-of-struct-literal
    targets: [bmv2]
    why: Selecting a field of a structure-valued expression aborts the switch.
    example: ../findings/field-of-struct-literal
    trigger: field-of-struct-literal
    match:
      verdict: crash
      message: Json::LogicError

  - id: hash-of-bool
    targets: [bmv2]
    why: A bool in the data of a hash stops the switch.
    example: ../findings/hash-of-bool
    trigger: []
    match:
      verdict: crash
      message: Unsupported input type 'expression' for calculation

  - id: header-compared-with-conditional
    targets: [bmv2]
    why: Selecting a field of a conditional expression, as a comparison does, aborts the switch.
    example: ../findings/header-compared-with-conditional
    trigger: header-compared-with-conditional
    match:
      verdict: crash
      message: Json::LogicError|Invalid reference to object of type 'header' with name ''

  - id: header-literal-reads-its-target
    targets: [bmv2, 'p4c:passes']
    why: A header assigned a list of its own fields becomes invalid.
    example: ../findings/header-literal-reads-its-target
    trigger: header-literal-reads-its-target
    match:
      verdict: violation

  - id: header-stored-at-run-time-index
    targets: [bmv2]
    why: Assigning a header to a stack element at a run-time index aborts the switch.
    link: https://github.com/p4lang/behavioral-model/issues/1125
    example: examples/header-stored-at-run-time-index.p4
    trigger: header-stored-at-run-time-index
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: '''''

  - id: is-valid-at-run-time-index
    targets: [bmv2]
    why: isValid() of a stack element at a run-time index aborts the switch.
    example: ../findings/is-valid-at-run-time-index
    trigger: is-valid-at-run-time-index
    match:
      verdict: crash
      message: Json::LogicError

  - id: is-valid-of-union-variable
    targets: [bmv2]
    why: isValid() of a union in a stack or in a variable stops the switch.
    example: examples/is-valid-of-union-variable.p4
    trigger: is-valid-of-union-variable
    match:
      verdict: crash
      message: Invalid reference to object of type 'header' with name

  - id: last-of-empty-stack
    targets: [bmv2]
    why: Reading last of an empty stack aborts the switch.
    example: ../findings/last-of-empty-stack
    trigger: []
    match:
      verdict: crash
      message: stack empty

  - id: log-message-starts-with-placeholder
    targets: [bmv2]
    why: log_msg with a format that starts with {} ends the switch.
    example: ../findings/log-message-starts-with-placeholder
    trigger: []
    match:
      verdict: crash
      message: exited with status 1

  - id: lookahead-in-select-is-dropped
    targets: [bmv2, 'p4c:passes']
    why: A select whose cases all lead to one state is removed, with any lookahead or call in its keys.
    example: ../findings/lookahead-in-select-is-dropped
    trigger: lookahead-in-select-is-dropped
    match:
      verdict: violation

  - id: lookahead-of-bool
    targets: [bmv2]
    why: lookahead<bool>, or a lookahead stored in a slice, stops the switch.
    example: ../findings/lookahead-of-bool
    trigger: []
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: ''lookahead'''

  - id: loop-outside-action-runs-once
    targets: [bmv2]
    why: A for loop in an apply block runs its body exactly once.
    example: ../findings/loop-outside-action-runs-once
    trigger: loop-outside-action-runs-once
    match:
      verdict: violation

  - id: loop-slice-write-stale
    targets: [bmv2, 'p4c:passes']
    why: A variable of which a loop writes a slice or an element keeps its value from before the loop.
    example: examples/loop-slice-write-stale.p4
    trigger: loop-slice-write-stale
    match:
      verdict: violation

  - id: loop-with-no-iteration
    targets: [bmv2, 'p4c:passes']
    why: A value assigned in a loop is used after it even if the loop ran no iteration.
    example: ../findings/loop-with-no-iteration
    trigger: loop-with-no-iteration
    match:
      verdict: violation

  - id: lpm-key-of-part-of-a-byte
    targets: [bmv2]
    why: An lpm key whose width is no multiple of 8 matches on too few bits.
    link: https://github.com/p4lang/behavioral-model/issues/1331
    example: ../findings/lpm-key-of-part-of-a-byte
    trigger: lpm-key-of-part-of-a-byte
    match:
      verdict: violation
    turn_down: [narrow-lpm]

  - id: lpm-wide-key
    targets: [bmv2]
    why: The mask of a constant entry for an lpm key is cut to 64 bits.
    link: https://github.com/p4lang/p4c/issues/3841
    example: examples/lpm-wide-key.p4
    trigger: lpm-wide-key
    match:
      verdict: violation

  - id: lpm-wide-key-refused
    targets: [bmv2]
    why: Cut to 64 bits, the masks of constant entries for a wide lpm key look invalid or equal.
    link: https://github.com/p4lang/p4c/issues/3841
    example: examples/lpm-wide-key-refused.p4
    trigger: lpm-wide-key
    match:
      verdict: [rejects-valid, crash]
      message: invalid mask for LPM key|Duplicate entries in table initializer

  - id: negative-key-constant
    targets: [bmv2]
    why: A negative constant in a table entry, a switch label or a select case aborts the switch.
    example: ../findings/negative-key-constant
    trigger: negative-key-constant
    match:
      verdict: crash
      message: hexstring\[idx\] != '-'|only available for positive numbers

  - id: negative-lpm-mask
    targets: [bmv2]
    why: A constant entry with a negative mask for an lpm key crashes the back end.
    example: ../findings/negative-lpm-mask
    trigger: negative-lpm-mask
    match:
      verdict: crash
      message: Attempt to assign a negative value to an unsigned type

  - id: nested-tuple-in-hash-data
    targets: [bmv2]
    why: A tuple within the data of a hash aborts the switch.
    example: ../findings/nested-tuple-in-hash-data
    trigger: []
    match:
      verdict: crash
      message: Json::LogicError

  - id: parser-header-reset-on-loop
    targets: [bmv2, 'p4c:passes']
    why: A header declared in a parser is made invalid each time start is entered.
    example: examples/parser-header-reset-on-loop.p4
    trigger: parser-header-reset-on-loop
    match:
      verdict: violation

  - id: parser-store-before-reject
    targets: [bmv2, 'p4c:passes']
    why: A store that a later one overwrites is removed, though the parser may reject between them.
    example: examples/parser-store-before-reject.p4
    trigger: parser-store-before-reject
    match:
      verdict: [violation, portability]

  - id: psa-has-no-header-stacks
    targets: [bmv2]
    why: The PSA back end declares no header stacks, and yet refers to them.
    link: https://github.com/p4lang/p4c/issues/5768
    example: examples/psa-has-no-header-stacks.p4
    trigger: []
    match:
      verdict: crash
      message: Invalid reference to object of type 'header.stack'|std::out_of_range
      program: [PSA_Switch, '\w\[\d+\] \w+']

  - id: psa-slice-key
    targets: [bmv2]
    why: For PSA, a key that is a slice becomes a mask on its whole field, and entries do not fit that.
    example: ../findings/psa-slice-key
    trigger: psa-slice-key
    match:
      verdict: [violation, crash]

  - id: range-wildcard-of-32-bits
    targets: [bmv2]
    why: The entry _ for a range key of 32 bits matches only 0.
    example: ../findings/range-wildcard-of-32-bits
    trigger: range-wildcard-of-32-bits
    match:
      verdict: violation

  - id: renamed-field-at-run-time-index
    targets: [bmv2]
    why: The bmv2 compiler refuses a field with @name at a run-time stack index.
    example: ../findings/renamed-field-at-run-time-index
    trigger: []
    match:
      verdict: rejects-valid
      message: Struct has no field for runtime index

  - id: run-time-index-in-key
    targets: [bmv2]
    why: A table key at a run-time stack index aborts the switch.
    example: examples/run-time-index-in-key.p4
    trigger: run-time-index-in-key
    match:
      verdict: crash
      message: Json::LogicError

  - id: run-time-index-in-parser
    targets: [bmv2]
    why: A write at a run-time stack index in a parser stops the switch.
    link: https://github.com/p4lang/p4c/issues/2447
    example: examples/run-time-index-in-parser.p4
    trigger: run-time-index-in-parser
    match:
      verdict: crash
      message: Parser 'set' operation has invalid destination

  - id: saved-stack-last-follows-extract
    targets: [bmv2, 'p4c:passes']
    why: A field saved from stack.last changes with the next extract.
    example: ../findings/saved-stack-last-follows-extract
    trigger: saved-stack-last-follows-extract
    match:
      verdict: violation

  - id: select-negative-second-key
    targets: [bmv2]
    why: A negative value for a later select key borrows from the key before it.
    example: ../findings/select-negative-second-key
    trigger: select-negative-second-key
    match:
      verdict: violation

  - id: select-no-match-error
    targets: [bmv2]
    why: A select that matches no case does not set the error NoMatch.
    link: https://github.com/p4lang/p4c/pull/5746
    example: examples/select-no-match-error.p4
    trigger: select-no-match-error
    match:
      verdict: violation
      program: \bparser_error\b

  - id: select-on-constant-with-no-match
    targets: [bmv2]
    why: A constant key that p4c does not fold out of a select stops the switch.
    example: ../findings/select-on-constant-with-no-match
    trigger: [select-on-constant-with-no-match, select-constant-beside-variable]
    match:
      verdict: crash
      message: Invalid entry in parse state key

  - id: select-wildcard-loses-its-place
    targets: [bmv2]
    why: A select case that matches everything loses to a later case.
    example: ../findings/select-wildcard-loses-its-place
    trigger: select-wildcard-loses-its-place
    match:
      verdict: violation

  - id: select-with-repeated-case-always-matches
    targets: [bmv2, 'p4c:passes']
    why: A select whose only case is written twice takes that case for every key.
    example: ../findings/select-with-repeated-case-always-matches
    trigger: select-with-repeated-case-always-matches
    match:
      verdict: violation

  - id: signed-action-data-read-unsigned
    targets: [bmv2]
    why: Action data of type int<W> is read as unsigned.
    example: ../findings/signed-action-data-read-unsigned
    trigger: signed-action-data-read-unsigned
    match:
      verdict: violation
    turn_down: [signed-action-data]

  - id: signed-field-of-one-bit
    targets: [bmv2]
    why: A field of type int<1> aborts the switch.
    example: ../findings/signed-field-of-one-bit
    trigger: []
    match:
      verdict: crash
      message: nbits > 1

  - id: signed-register-read-unsigned
    targets: [bmv2]
    why: A negative value read from a register of int<W> loses its sign. v1model.p4 allows only bit<W> there.
    example: examples/signed-register-read-unsigned.p4
    trigger: signed-register-read-unsigned
    match:
      verdict: violation

  - id: signed-slice-assignment
    targets: [bmv2]
    why: The bmv2 compiler refuses an assignment to a slice of a signed value.
    example: ../findings/signed-slice-assignment
    trigger: signed-slice-assignment
    match:
      verdict: rejects-valid
      message: 'error: ''\(int<\d+>\)'

  - id: stack-expression-of-literals
    targets: [bmv2]
    why: A header stack expression with a literal element aborts the switch.
    example: ../findings/stack-expression-of-literals
    trigger: stack-expression-of-literals
    match:
      verdict: crash
      message: Json::LogicError

  - id: stack-expression-swap
    targets: [bmv2, 'p4c:passes']
    why: A stack expression is stored element by element, over what later elements read.
    example: examples/stack-expression-swap.p4
    trigger: stack-expression-swap
    match:
      verdict: violation

  - id: stack-index-out-of-range
    targets: [bmv2]
    why: An access through a run-time stack index that is out of range aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3423
    example: examples/stack-index-out-of-range.p4
    trigger: stack-index-out-of-range
    match:
      verdict: crash
      message: std::out_of_range

  - id: stack-next-as-argument
    targets: [bmv2]
    why: stack.next as the out argument of a sub-parser aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3504
    example: examples/stack-next-as-argument.p4
    trigger: []
    match:
      verdict: crash
      message: Default switch case should not be reachable
      program: \.next

  - id: state-local-header-stays-valid
    targets: [bmv2, 'p4c:passes']
    why: A header declared in a parser state is still valid when the state is entered again.
    example: ../findings/state-local-header-stays-valid
    trigger: state-local-header-stays-valid
    match:
      verdict: violation

  - id: table-action-argument-index-reevaluated
    targets: [bmv2, 'p4c:passes']
    why: An action of a table copies out to the stack index as it is after the action.
    example: ../findings/table-action-argument-index-reevaluated
    trigger: table-action-argument-index-reevaluated
    match:
      verdict: [violation, rejects-valid]

  - id: table-key-masked-entry
    targets: [bmv2]
    why: For a key masked with a constant, the switch masks the entries too.
    example: examples/table-key-masked-entry.p4
    trigger: table-key-masked-entry
    match:
      verdict: violation

  - id: union-member-copy-outlives-its-validity
    targets: [bmv2, 'p4c:passes']
    why: A copy of a union member is propagated past a write that makes the member invalid.
    example: ../findings/union-member-copy-outlives-its-validity
    trigger: union-member-copy-outlives-its-validity
    match:
      verdict: violation

  - id: union-set-invalid-other-member
    targets: [bmv2, 'p4c:passes']
    why: Making a member of a union invalid leaves another member valid.
    link: https://github.com/p4lang/p4c/issues/4448
    example: examples/union-set-invalid-other-member.p4
    trigger: union-set-invalid-other-member
    match:
      verdict: violation

  - id: union-stack-pop-leaves-member
    targets: [bmv2]
    why: pop_front leaves a valid member in the last element of a stack of unions.
    link: https://github.com/p4lang/p4c/blob/main/backends/bmv2/README.md
    example: examples/union-stack-pop-leaves-member.p4
    trigger: union-stack-pop-leaves-member
    match:
      verdict: violation

  - id: value-from-switch-case-not-taken
    targets: [bmv2, 'p4c:passes']
    why: A switch without default is taken to run one of its cases, for the values and for the returns in
      them.
    example: ../findings/value-from-switch-case-not-taken
    trigger: [value-from-switch-case-not-taken, switch-without-default-taken-to-return]
    match:
      verdict: violation

  - id: varbit-equality-ignores-width
    targets: [bmv2]
    why: Varbits of different dynamic widths compare as equal.
    example: ../findings/varbit-equality-ignores-width
    trigger: []
    match:
      verdict: violation
    turn_down: [varbit-equality]

  - id: payload-checksum-after-truncate
    targets: [bmv2]
    why: After truncate(N), a checksum with payload sums the first N bytes of the payload.
    example: ../findings/payload-checksum-after-truncate
    trigger: []
    match:
      verdict: violation

  - id: varbit-extracted-twice
    targets: [bmv2]
    why: A second extract into a varbit header fails with HeaderTooShort.
    example: ../findings/varbit-extracted-twice
    trigger: varbit-extracted-twice
    match:
      verdict: violation

  - id: varbit-in-metadata
    targets: [bmv2]
    why: A varbit field in user metadata stops the switch.
    example: ../findings/varbit-in-metadata
    trigger: []
    match:
      verdict: crash
      message: Invalid reference to object of type 'header' with name 'userMetadata

  - id: variable-offset-slice
    targets: [bmv2]
    why: A slice at a run-time offset crashes the back end.
    example: examples/variable-offset-slice.p4
    trigger: variable-offset-slice
    match:
      verdict: crash
      message: \+:.*Unhandled case
