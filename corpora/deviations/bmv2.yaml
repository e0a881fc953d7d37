# Known faults of p4c's bmv2 back ends and of the switches, and those of p4c that only packets show.
# A link that is no address names a folder of `corpora`.

version: 1
deviations:
  - id: header-literal-reads-its-target
    targets: [bmv2]
    why: A header assigned a list of its own fields becomes invalid.
    link: findings/header-literal-reads-its-target
    match:
      verdict: violation
      program:
        - ^\s*(?!key |actions |entries )((?:hdr\.)?\w+)[\w.\[\]]* = [^;{]*\{[^;]*\b\1\b
    turn_down: [literal-reads-target]

  - id: loop-outside-action-runs-once
    targets: [bmv2]
    why: A for loop in an apply block runs its body exactly once.
    link: findings/loop-outside-action-runs-once
    match:
      verdict: violation
      program:
        - (?s)apply \{(?:(?!\ncontrol|\naction).)*\bfor \(|^(?:void|bit|int|bool)\b(?:(?!\n\}).)*\bfor
          \(
    turn_down: [loop-outside-action]

  - id: loop-with-no-iteration
    targets: [bmv2, "p4c:passes"]
    why: A value assigned in a loop is used after it even if the loop ran no iteration.
    link: findings/loop-with-no-iteration
    match:
      verdict: violation
      program:
        - for \([^;]*; (\w+ < [^\d;]|false;)
    turn_down: [loop-run-time-bound]

  - id: extern-result-in-loop-is-stale
    targets: [bmv2]
    why: A variable written by an extern in a loop keeps its value from before the loop.
    link: findings/extern-result-in-loop-is-stale
    match:
      verdict: violation
      program:
        - (?s)for \(.*(\.read|hash)\(
    turn_down: [extern-in-loop]

  - id: saved-stack-last-follows-extract
    targets: [bmv2, "p4c:passes"]
    why: A field saved from stack.last changes with the next extract.
    link: findings/saved-stack-last-follows-extract
    match:
      verdict: violation
      program:
        - (?s)\w+ = [^;]*(\.last|\]\.isValid|\];).*extract\([\w.]+\.next\)
    turn_down: [stack-read-in-parser]

  - id: switch-without-default-taken-to-return
    targets: [bmv2, "p4c:passes"]
    why: Statements after a switch are skipped if all its cases return, though no case matched.
    link: findings/switch-without-default-taken-to-return
    match:
      verdict: violation
      program:
        - (?s)switch \(.*\breturn\b
    turn_down: [switch-returns]

  - id: compound-assignment-reads-late
    targets: [bmv2, "p4c:passes"]
    why: A compound assignment reads its target after the right side has changed it.
    link: findings/compound-assignment-reads-late
    match:
      verdict: violation
      program:
        - '[-+*&|^<>]= [^;]*\w\('
    turn_down: [compound-side-effect]

  - id: select-negative-second-key
    targets: [bmv2]
    why: A negative value for a later select key borrows from the key before it.
    link: findings/select-negative-second-key
    match:
      verdict: violation
      program:
        - select ?\(.*,
        - \bint<|number_t
    turn_down: [negative-key]

  - id: select-wildcard-loses-its-place
    targets: [bmv2]
    why: A select case that matches everything loses to a later case.
    link: findings/select-wildcard-loses-its-place
    match:
      verdict: violation
      program:
        - '^\s*(\((_|default)(, (_|default))+\)|.*&&& (\d+[ws])?0\)?):.*\n.*:'
    turn_down: [early-wildcard]

  - id: range-wildcard-of-32-bits
    targets: [bmv2]
    why: The entry _ for a range key of 32 bits matches only 0.
    link: findings/range-wildcard-of-32-bits
    match:
      verdict: violation
      program:
        - ': range\b'
        - '^\s*(\(.*)?\b_[,):].*;'
    turn_down: [wide-range-wildcard]

  - id: signed-action-data-read-unsigned
    targets: [bmv2]
    why: Action data of type int<W> is read as unsigned.
    link: findings/signed-action-data-read-unsigned
    match:
      verdict: violation
      program:
        - action \w+\((.*, )?(int<|number_t)
        - \btable\b
    turn_down: [signed-action-data]

  - id: signed-register-read-unsigned
    targets: [bmv2]
    why: A negative value read from a register of int<W> loses its sign.
    link: findings/signed-register-read-unsigned
    match:
      verdict: violation
      program:
        - '[rR]egister<(int<|number_t)'
    turn_down: [signed-register]

  - id: lpm-key-of-part-of-a-byte
    targets: [bmv2]
    why: An lpm key whose width is no multiple of 8 matches on too few bits.
    link: findings/lpm-key-of-part-of-a-byte
    match:
      verdict: violation
      program:
        - ': lpm\b'
    turn_down: [narrow-lpm]

  - id: enum-members-with-one-value-differ
    targets: [bmv2, "p4c:passes"]
    why: Two members of a serializable enum with the same value compare as unequal.
    link: findings/enum-members-with-one-value-differ
    match:
      verdict: violation
      program:
        - \w+\.[A-Z]\w* [=!]= \w+\.[A-Z]|select ?\(\w+\.[A-Z]
    turn_down: [enum-aliases]

  - id: varbit-equality-ignores-width
    targets: [bmv2]
    why: Varbits of different dynamic widths compare as equal.
    link: findings/varbit-equality-ignores-width
    match:
      verdict: violation
      program:
        - varbit<
        - ' [=!]= '
    turn_down: [varbit-equality]

  - id: varbit-extracted-twice
    targets: [bmv2]
    why: A second extract into a varbit header fails with HeaderTooShort.
    link: findings/varbit-extracted-twice
    match:
      verdict: violation
      program:
        - '(?s)extract\(([\w.]+), .*extract\(\1, '

  - id: bool-field-at-run-time-index
    targets: [bmv2]
    why: A write to a bool field of a stack element at a run-time index is lost.
    link: findings/bool-field-at-run-time-index
    match:
      verdict: violation
      program:
        - \bbool \w+;
        - '\[[^\]\d][^\]]*\]\.\w+ = '
    turn_down: [index-of-header]

  - id: extern-result-into-slice
    targets: [bmv2]
    why: A register read into a slice is lost.
    link: findings/extern-result-into-slice
    match:
      verdict: violation
      program:
        - \.read\([^,]*:\d+\]
    turn_down: [extern-into-part]

  - id: table-action-argument-index-reevaluated
    targets: [bmv2, "p4c:passes"]
    why: An action of a table copies out to the stack index as it is after the action.
    link: findings/table-action-argument-index-reevaluated
    match:
      verdict: violation
      program:
        - (?s)actions = \{[^}]*\[[^\]\d][^\]]*\]
    turn_down: [index-of-header]

  - id: state-local-header-stays-valid
    targets: [bmv2, "p4c:passes"]
    why: A header declared in a parser state is still valid when the state is entered again.
    link: findings/state-local-header-stays-valid
    match:
      verdict: violation
      program:
        - '(?s)state (\w+) \{\s+\w+ \w+;.*(:|transition) \1;'

  - id: union-stack-pop-leaves-member
    targets: [bmv2]
    why: pop_front leaves a valid member in the last element of a stack of unions.
    link: https://github.com/p4lang/p4c/blob/main/backends/bmv2/README.md
    match:
      verdict: violation
      program:
        - header_union
        - pop_front|push_front
    turn_down: [union-stack]

  - id: negative-key-constant
    targets: [bmv2]
    why: A negative constant in a table entry, a switch label or a select case aborts the switch.
    link: findings/negative-key-constant
    match:
      verdict: crash
      message: hexstring\[idx\] != '-'|only available for positive numbers
    turn_down: [negative-key, signed-action-data]

  - id: negative-lpm-mask
    targets: [bmv2]
    why: A constant entry with a negative mask for an lpm key crashes the back end.
    link: findings/negative-lpm-mask
    match:
      verdict: crash
      message: Attempt to assign a negative value to an unsigned type
    turn_down: [negative-key]

  - id: bool-action-data-in-entry
    targets: [bmv2]
    why: A constant entry with a bool argument crashes the back end.
    link: findings/bool-action-data-in-entry
    match:
      verdict: crash
      message: SIGSEGV
      program:
        - 'action \w+\((.*, )?bool '
        - entries

  - id: is-valid-at-run-time-index
    targets: [bmv2]
    why: isValid() of a stack element at a run-time index aborts the switch.
    link: findings/is-valid-at-run-time-index
    match:
      verdict: crash
      message: Json::LogicError
      program:
        - \[[^\]\d][^\]]*\]
    turn_down: [index-of-header]

  - id: header-stored-at-run-time-index
    targets: [bmv2]
    why: Assigning a header to a stack element at a run-time index aborts the switch.
    link: findings/header-stored-at-run-time-index
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: '''''
      program:
        - \[[^\]\d][^\]]*\]
    turn_down: [index-of-header]

  - id: run-time-index-in-parser
    targets: [bmv2]
    why: A write at a run-time stack index in a parser stops the switch.
    link: findings/run-time-index-in-parser
    match:
      verdict: crash
      message: Parser 'set' operation has invalid destination

  - id: run-time-index-in-key
    targets: [bmv2]
    why: A table key at a run-time stack index aborts the switch.
    link: findings/run-time-index-in-key
    match:
      verdict: crash
      message: Json::LogicError
      program:
        - '\[[^\]\d][^\]]*\].*: (exact|lpm|ternary|range|optional)'
    turn_down: [index-of-header]

  - id: action-data-as-index
    targets: [bmv2]
    why: Action data used as a stack index stops the switch.
    link: findings/action-data-as-index
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: ''runtime_data'''
    turn_down: [index-of-header]

  - id: lookahead-of-bool
    targets: [bmv2]
    why: lookahead<bool>, or a lookahead stored in a slice, stops the switch.
    link: findings/lookahead-of-bool
    match:
      verdict: crash
      message: 'Invalid ''type'' in expression: ''lookahead'''

  - id: last-of-empty-stack
    targets: [bmv2]
    why: Reading last of an empty stack aborts the switch.
    link: findings/last-of-empty-stack
    match:
      verdict: crash
      message: stack empty

  - id: is-valid-of-union-variable
    targets: [bmv2]
    why: isValid() of a union in a stack or in a variable stops the switch.
    link: findings/is-valid-of-union-variable
    match:
      verdict: crash
      message: Invalid reference to object of type 'header' with name
      program:
        - header_union
        - isValid
    turn_down: [union-copy-is-valid]

  - id: empty-range-entry
    targets: [bmv2]
    why: A constant entry with an empty range stops the switch.
    link: https://github.com/p4lang/behavioral-model/blob/main/docs/simple_switch.md
    match:
      verdict: crash
      message: match key is malformed
      program:
        - ' \.\. '

  - id: stack-expression-of-literals
    targets: [bmv2]
    why: A header stack expression with a literal element aborts the switch.
    link: findings/stack-expression-of-literals
    match:
      verdict: crash
      message: Json::LogicError
      program:
        - '\[\d+\]\) ?\{|\[\d+\] \w+ = \{|(?s:\[\d+\] (\w+);.*\b\1 = \{)'
    turn_down: [stack-expression]

  - id: field-of-struct-literal
    targets: [bmv2]
    why: Selecting a field of a structure-valued expression aborts the switch.
    link: findings/field-of-struct-literal
    match:
      verdict: crash
      message: Json::LogicError
      program:
        - '\}\)\.\w|\} [=!]= |\.apply\(.*\{'
    turn_down: [field-of-literal]

  - id: varbit-in-metadata
    targets: [bmv2]
    why: A varbit field in user metadata stops the switch.
    link: findings/varbit-in-metadata
    match:
      verdict: crash
      message: Invalid reference to object of type 'header' with name 'userMetadata

  - id: hash-of-bool
    targets: [bmv2]
    why: A bool in the data of a hash stops the switch.
    link: findings/hash-of-bool
    match:
      verdict: crash
      message: Unsupported input type 'expression' for calculation

  - id: select-on-constant-with-no-match
    targets: [bmv2]
    why: A select on a constant that no case matches stops the switch.
    link: findings/select-on-constant-with-no-match
    match:
      verdict: crash
      message: Invalid entry in parse state key
    turn_down: [no-match]

  - id: stack-next-as-argument
    targets: [bmv2]
    why: stack.next as the out argument of a sub-parser aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3504
    match:
      verdict: crash
      message: Default switch case should not be reachable
      program:
        - \.next

  - id: signed-field-of-one-bit
    targets: [bmv2]
    why: A field of type int<1> aborts the switch.
    link: findings/signed-field-of-one-bit
    match:
      verdict: crash
      message: nbits > 1

  - id: log-message-starts-with-placeholder
    targets: [bmv2]
    why: log_msg with a format that starts with {} ends the switch.
    link: findings/log-message-starts-with-placeholder
    match:
      verdict: crash
      message: exited with status 1
      program:
        - log_msg\("\{

  - id: signed-slice-assignment
    targets: [bmv2]
    why: The bmv2 compiler refuses an assignment to a slice of a signed value.
    link: findings/signed-slice-assignment
    match:
      verdict: rejects-valid
      message: 'error: ''\(int<\d+>\)'
      program:
        - '\] \S*= '
    turn_down: [signed-slice-write]

  - id: concatenation-of-mixed-signs
    targets: [bmv2]
    why: The bmv2 compiler refuses to concatenate a signed and an unsigned value.
    link: findings/concatenation-of-mixed-signs
    match:
      verdict: [rejects-valid, crash]
      message: 'error: ''\((int|bit)<\d+>\)'
      program:
        - \+\+
    turn_down: [signed-concat]

  - id: renamed-field-at-run-time-index
    targets: [bmv2]
    why: The bmv2 compiler refuses a field with @name at a run-time stack index.
    link: findings/renamed-field-at-run-time-index
    match:
      verdict: rejects-valid
      message: Struct has no field for runtime index

  - id: duplicate-exact-entries
    targets: [bmv2]
    why: The bmv2 compiler accepts two constant entries with the same exact key.
    link: findings/duplicate-exact-entries
    match:
      verdict: accepts-invalid
      message: an earlier entry has this key

  - id: value-from-switch-case-not-taken
    targets: [bmv2, "p4c:passes"]
    why: A value assigned in a switch without default is used after it even if no case matched.
    link: findings/value-from-switch-case-not-taken
    match:
      verdict: violation
      program:
        - (?s)switch \((?![^{]*action_run)(?!.*\bdefault:)
    turn_down: [switch-without-default]

  - id: lookahead-in-select-is-dropped
    targets: [bmv2, "p4c:passes"]
    why: A lookahead in a select with only a default case no longer rejects a short packet.
    link: findings/lookahead-in-select-is-dropped
    match:
      verdict: violation
      program:
        - select ?\(.*lookahead
    turn_down: [select-default-only]

  - id: bool-field-of-stack-last
    targets: [bmv2]
    why: Reading a bool field of stack.last crashes the switch or gives a wrong value.
    link: findings/bool-field-of-stack-last
    match:
      verdict: [crash, violation]
      program:
        - \bbool \w+;
        - \.last\.
    turn_down: [bool-of-stack-last]

  - id: header-compared-with-conditional
    targets: [bmv2]
    why: Comparing a header with a conditional expression aborts the switch.
    link: findings/header-compared-with-conditional
    match:
      verdict: crash
      message: Json::LogicError
      program:
        - '[=!]= \(.* \? '
    turn_down: [compared-conditional]

  - id: assignment-index-after-right-side
    targets: [bmv2, "p4c:passes"]
    why: The index on the left of an assignment is read after a side effect on the right has changed
      it.
    match:
      verdict: violation
      program:
        - \[[^\]\d][^\]]*\][\w.]* \S*= [^;]*\w\(|\[[^\]]*\w\([^\]]*\]
    turn_down: [index-side-effect]

  - id: copy-of-stack-last
    targets: [bmv2]
    why: Copying the last element of a stack whole, or testing its validity, aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3504
    match:
      verdict: crash
      program:
        - \.last(;|\.isValid)
    turn_down: [stack-last-copy]

  - id: exit-in-callee-dead-store
    targets: [bmv2, "p4c:passes"]
    why: A store before a call that exits is removed as dead.
    link: https://github.com/p4lang/p4c/issues/2374
    match:
      verdict: violation
      program:
        - '(?s)exit;.*\b(action|control) \w+\([^)]*out '
    turn_down: [exit-in-callee]

  - id: exit-skips-copy-out
    targets: [bmv2, "p4c:passes"]
    why: After exit, an argument that was passed through a temporary is not copied out.
    link: https://github.com/p4lang/p4c/issues/2225
    match:
      verdict: violation
      program:
        - (?s)\b(action|control) \w+\([^)]*out (?!headers|meta|standard)(?:(?!\n\}).)*exit;
    turn_down: [exit-with-copy]

  - id: loop-slice-write-stale
    targets: [bmv2, "p4c:passes"]
    why: A variable of which a loop writes a slice or an element keeps its value from before the loop.
    match:
      verdict: violation
      program:
        - (?s)for \(.*(:\d+\]|\[[^\]\d][^\]]*\]\.\w+)( \S*= |[,)])
    turn_down: [loop-slice-write]

  - id: lpm-wide-key
    targets: [bmv2]
    why: The mask of a constant entry for an lpm key is cut to 64 bits.
    link: https://github.com/p4lang/p4c/issues/3841
    match:
      verdict: violation
      program:
        - ': lpm\b'
        - entries
        - (bit<|\b(?=\d+w))(6[5-9]|[7-9]\d|\d{3,})[>w]
    turn_down: [wide-lpm]

  - id: parser-header-reset-on-loop
    targets: [bmv2, "p4c:passes"]
    why: A header declared in a parser is made invalid each time start is entered.
    match:
      verdict: violation
      program:
        - (transition|:) start;
    turn_down: [parser-restart]

  - id: parser-store-before-reject
    targets: [bmv2, "p4c:passes"]
    why: A store that a later one overwrites is removed, though the parser may reject between them.
    match:
      verdict: violation
      program:
        - '(?s)\bstate\b(?:(?!\ncontrol).)*\n\s*([\w.\[\]]+) \S*= (?:(?!\ncontrol).)*(verify|extract|advance|lookahead)(?:(?!\ncontrol).)*\n\s*\1
          = '
    turn_down: [parser-overwrite]

  - id: select-no-match-error
    targets: [bmv2]
    why: A select that matches no case does not set the error NoMatch.
    link: https://github.com/p4lang/p4c/pull/5746
    match:
      verdict: violation
      program:
        - select ?\((?:(?!default|_:)[^}])*\}
        - parser_error
    turn_down: [no-match]

  - id: stack-expression-swap
    targets: [bmv2, "p4c:passes"]
    why: A stack expression is stored element by element, over what later elements read.
    match:
      verdict: violation
      program:
        - = (\(\w+\[\d+\]\) ?)?\{ ?[\w.]+\[\d+\],
    turn_down: [stack-expression]

  - id: stack-index-out-of-range
    targets: [bmv2]
    why: An access through a run-time stack index that is out of range aborts the switch.
    link: https://github.com/p4lang/p4c/issues/3423
    match:
      verdict: crash
      message: std::out_of_range
    turn_down: [index-out-of-range]

  - id: table-key-masked-entry
    targets: [bmv2]
    why: For a key masked with a constant, the switch masks the entries too.
    match:
      verdict: violation
      program:
        - '& \w+ ?: (exact|lpm|ternary|range|optional)'
    turn_down: [masked-key]

  - id: union-set-invalid-other-member
    targets: [bmv2, "p4c:passes"]
    why: Making a member of a union invalid leaves another member valid.
    link: https://github.com/p4lang/p4c/issues/4448
    match:
      verdict: violation
      program:
        - header_union
        - 'setInvalid|\{#\}|\.\w+ = [\w.\[\]]+;|\bout '
    turn_down: [union-invalidate]

  - id: variable-offset-slice
    targets: [bmv2]
    why: A slice at a run-time offset crashes the back end.
    match:
      verdict: crash
      message: \+:.*Unhandled case
    turn_down: [variable-slice]

  - id: constant-conditional-loses-width
    targets: [bmv2, "p4c:passes"]
    why: A conditional with a constant condition is folded before its int branch is cast.
    link: https://github.com/p4lang/p4c/issues/5303
    match:
      verdict: violation
      program:
        - '\b(true|false) \? '
    turn_down: [constant-conditional]

  - id: psa-has-no-header-stacks
    targets: [bmv2]
    why: The PSA back end declares no header stacks, and yet refers to them.
    link: https://github.com/p4lang/p4c/issues/5768
    match:
      verdict: crash
      message: Invalid reference to object of type 'header.stack'|std::out_of_range
      program:
        - PSA_Switch
        - \w\[\d+\] \w+

  - id: action-run-after-miss-with-profile
    targets: [bmv2]
    why: After a miss in a table with an action profile or selector, a switch on action_run takes no case.
    link: findings/action-run-after-miss-with-profile
    match:
      verdict: violation
      program:
        - action_profile|action_selector
        - action_run
    turn_down: [profile-action-run]

  - id: lpm-wide-key-refused
    targets: [bmv2]
    why: Cut to 64 bits, the masks of constant entries for a wide lpm key look invalid or equal.
    link: https://github.com/p4lang/p4c/issues/3841
    match:
      verdict: [rejects-valid, crash]
      message: invalid mask for LPM key|Duplicate entries in table initializer
      program:
        - ': lpm\b'
        - (bit<|\b(?=\d+w))(6[5-9]|[7-9]\d|\d{3,})[>w]
    turn_down: [wide-lpm]

  - id: default-argument-reorders-named-ones
    targets: [bmv2, "p4c:passes"]
    why: Named arguments are evaluated in declared order if the call uses a default value.
    link: findings/default-argument-reorders-named-ones
    match:
      verdict: violation
      program:
        - \w\(\w+ = .*, \w+ =
      pass: ^DefaultArguments$

  - id: union-member-copy-outlives-its-validity
    targets: [bmv2, "p4c:passes"]
    why: A copy of a union member is propagated past a write that makes the member invalid.
    link: findings/union-member-copy-outlives-its-validity
    match:
      verdict: violation
      program:
        - header_union
        - isValid
      pass: ^LocalCopyPropagation$

  - id: action-data-argument-loses-its-effect
    targets: [bmv2, "p4c:passes"]
    why: The argument for action data is evaluated where it is used, when one action calls another.
    link: findings/action-data-argument-loses-its-effect
    match:
      verdict: violation
      program:
        - \baction \w+\((.*, )?(?!in |out |inout )[\w<>]+ \w+\)
      pass: ^InlineActions$

  - id: psa-slice-key
    targets: [bmv2]
    why: For PSA, a key that is a slice becomes a mask on its whole field, and entries do not fit that.
    link: findings/psa-slice-key
    match:
      verdict: [violation, crash]
      program:
        - PSA_Switch
        - '\[\d+ ?\+?: ?\d+\] ?: (exact|lpm|ternary|range|optional)'
    turn_down: [masked-key]

  - id: action-data-argument-out-of-order
    targets: [bmv2, "p4c:passes"]
    why: A call in the argument for action data is made after later arguments have been read.
    link: findings/action-data-argument-out-of-order
    match:
      verdict: violation
      program:
        - \baction \w+\((.*, )?(?!in |out |inout )[\w<>]+ \w+\)
        - \w\((.*, )?\w+ = [^,]*\w\(
      pass: ^SideEffectOrdering$

  - id: default-action-with-profile
    targets: [bmv2]
    why: The default action of a table with an action profile or selector never runs.
    link: https://github.com/p4lang/p4c/issues/5101
    match:
      verdict: violation
      program:
        - action_profile|action_selector
        - default_action

  - id: select-with-repeated-case-always-matches
    targets: [bmv2, "p4c:passes"]
    why: A select whose only case is written twice takes that case for every key.
    link: findings/select-with-repeated-case-always-matches
    match:
      verdict: violation
      pass: ^SimplifySelectCases$
      program:
        - 'select\(.*\n[^:\n]+: (\w+);\n[^:\n]+: \1;\n\s*\}'
