# Known faults that stop p4c's front or mid end.
# A link that is no address names a folder of `corpora`.

version: 1
deviations:
  - id: select-signed-range-and-value
    targets: [bmv2, p4c]
    why: A select on a signed key with both a range and a value crashes the compiler.
    link: findings/select-signed-range-and-value
    match:
      verdict: crash
      message: 'should not infer new types anymore, but it did: node select'
    turn_down: [signed-select-range]

  - id: switch-on-error
    targets: [bmv2, p4c]
    why: A switch on a value of type error is refused.
    link: findings/switch-on-error
    match:
      verdict: rejects-valid
      message: '''switch'' type can''t be error'
    turn_down: [switch-on-error]

  - id: nested-literal-in-conditional
    targets: [bmv2, p4c]
    why: A literal nested in a typed struct literal is refused within a conditional.
    link: findings/nested-literal-in-conditional
    match:
      verdict: [rejects-valid, crash]
      message: 'could not infer a type for expression|defaultValues.cpp:\d+: Null se'
    turn_down: [nested-untyped-literal]

  - id: tuple-cast-to-generic-struct
    targets: [bmv2, p4c]
    why: A tuple expression cast to a specialized generic struct is refused.
    link: findings/tuple-cast-to-generic-struct
    match:
      verdict: rejects-valid
      message: 'error: ''\{ \w+ = '
      program:
        - \(\w+<.*>\) ?\{
    turn_down: [generic-literal-cast]

  - id: wildcard-entry-for-several-keys
    targets: [bmv2, p4c]
    why: The entry _ is refused for a table with more than one key.
    link: findings/wildcard-entry-for-several-keys
    match:
      verdict: rejects-valid
      message: Size of entry keyset must match
      program:
        - '^\s*(_|default) ?:'

  - id: lookahead-of-tuple
    targets: [bmv2, p4c]
    why: lookahead of a tuple type is refused.
    match:
      verdict: rejects-valid
      message: unexpected type in lookahead argument
      program:
        - lookahead<tuple

  - id: cast-to-new-type-in-action-list
    targets: [bmv2, p4c]
    why: A cast to a `type` or to bool as an argument in an actions list crashes the compiler.
    link: findings/cast-to-new-type-in-action-list
    match:
      verdict: crash
      message: Could not find type for <Type_(Newtype|Boolean)>
    turn_down: [bound-literal]

  - id: default-value-in-action-list
    targets: [bmv2, p4c]
    why: An argument with ... in both the actions list and the default action crashes the compiler.
    link: findings/default-value-in-action-list
    match:
      verdict: crash
      message: '\.\.\.: Unexpected expression'
    turn_down: [bound-literal]

  - id: header-inequality-within-equality
    targets: [bmv2, p4c]
    why: An inequality of headers as an operand of == crashes the compiler.
    link: findings/header-inequality-within-equality
    match:
      verdict: crash
      message: Could not find type for <L(Not|Or|And)>
    turn_down: [nested-inequality]

  - id: switch-on-constructor-parameter
    targets: [bmv2, p4c]
    why: A switch on a cast of a constructor parameter crashes the compiler.
    link: findings/switch-on-constructor-parameter
    match:
      verdict: crash
      message: Unexpected comparison \S+ with
    turn_down: [switch-on-constant]

  - id: generic-call-in-loop
    targets: [bmv2, p4c]
    why: A call of log_msg in a loop crashes the compiler.
    link: findings/generic-call-in-loop
    match:
      verdict: crash
      message: Cannot find declaration for
      program:
        - \bfor \(
    turn_down: [generic-call-in-loop]

  - id: enum-as-named-field-value
    targets: [bmv2, p4c]
    why: A serializable enum is refused as the value of a named field of its underlying type.
    link: findings/enum-as-named-field-value
    match:
      verdict: rejects-valid
      message: Type of initializer '\w+' does not match type
      program:
        - \benum (bit|int|number_t)
    turn_down: [enum-implicit-cast]

  - id: generic-call-in-top-level-action
    targets: [bmv2, p4c]
    why: A generic function cannot be called from a top-level action.
    link: findings/generic-call-in-top-level-action
    match:
      verdict: rejects-valid
      message: '\w+_\d+: declaration not found'
      program:
        - '^action '
    turn_down: [generic-call-in-global-action]

  - id: default-of-enum-over-typedef
    targets: [bmv2, p4c]
    why: The default value of an enum whose underlying type is a typedef crashes the compiler.
    link: findings/default-of-enum-over-typedef
    match:
      verdict: crash
      message: Type_Name is not a canonical type
      program:
        - \.\.\.
    turn_down: [default-of-typedef-enum]

  - id: tuple-expression-passed-to-control
    targets: [bmv2, p4c]
    why: A tuple expression passed to a control that indexes it crashes the compiler.
    link: findings/tuple-expression-passed-to-control
    match:
      verdict: crash
      message: no locations known for <ListExpression>
    turn_down: [tuple-for-control]

  - id: is-valid-of-union-field
    targets: [p4c]
    why: p4test refuses isValid() of a union that is a field of a struct.
    link: findings/is-valid-of-union-field
    match:
      verdict: rejects-valid
      message: Field \w+ is not a member of structure
      program:
        - header_union
        - isValid
    turn_down: [union-is-valid, union-copy-is-valid]

  - id: loop-counter-past-64-bits
    targets: [p4c]
    why: p4test refuses a loop whose counter starts above 64 bits.
    link: findings/loop-counter-past-64-bits
    match:
      verdict: rejects-valid
      message: Value too large for long
      program:
        - \bfor \(
    turn_down: [wide-loop-counter]

  - id: compare-members-of-two-enums
    targets: [bmv2, p4c]
    why: Comparing members of two serializable enums crashes constant folding.
    link: https://github.com/p4lang/p4c/pull/5246
    match:
      verdict: crash
      message: different enum types in comparison
    turn_down: [mixed-enums]

  - id: constant-replaces-out-argument
    targets: [p4c]
    why: A constant is propagated into the out argument of an extern within an action.
    link: https://github.com/p4lang/p4c/issues/5765
    match:
      verdict: rejects-valid
      message: Read-only value used for out/inout parameter
      program:
        - \.read\(|hash\(
    turn_down: [extern-in-action]

  - id: exit-in-control-applied-twice
    targets: [bmv2, p4c]
    why: A control that may exit and is applied twice crashes def-use analysis.
    match:
      verdict: crash
      message: Overwriting definitions at <ExitStatement>
    turn_down: [exit-applied-twice]

  - id: loop-body-becomes-empty
    targets: [bmv2, p4c]
    why: A loop whose body is found dead is left without one.
    link: https://github.com/p4lang/p4c/pull/5738
    match:
      verdict: crash
      message: Null body
    turn_down: [dead-loop]

  - id: zero-width-concat-sign
    targets: [bmv2, p4c]
    why: A concatenation with a value of no width takes the sign of the other operand.
    match:
      verdict: [rejects-valid, crash]
      program:
        - 0w0 \+\+
    turn_down: [zero-width]

  - id: too-many-values-before-dots
    targets: [bmv2, p4c]
    why: A struct is initialised with too many values before `...`.
    link: https://github.com/p4lang/p4c/issues/5265
    match:
      verdict: accepts-invalid
      program:
        - ', \.\.\. ?\}'

  - id: unary-on-enum-member
    targets: [bmv2, p4c]
    why: A unary operator or a slice on a member of a serializable enum is refused.
    link: findings/unary-on-enum-member
    match:
      verdict: rejects-valid
      message: '(\.\w+|\(\w+\)\w+): expected an integer value'
    turn_down: [enum-constant-operand]

  - id: generic-call-as-argument
    targets: [bmv2, p4c]
    why: A call of a generic function as the argument of another function is refused.
    link: findings/generic-call-as-argument
    match:
      verdict: rejects-valid
      message: '\bT: declaration not found'
    turn_down: [generic-call-as-argument]

  - id: invalid-header-as-argument
    targets: [bmv2, p4c]
    why: '{#} is refused as the argument of a header parameter.'
    match:
      verdict: rejects-valid
      message: argument 'Invalid' \(Unknown type\)
    turn_down: [invalid-as-argument]

  - id: compound-assignment-of-enum
    targets: [bmv2, p4c]
    why: x += E.A with a serializable enum crashes the compiler.
    link: findings/compound-assignment-of-enum
    match:
      verdict: crash
      message: (?s)should not infer new types anymore.*changed to .*\((bit|int)<\d+>\)
      program:
        - '\benum '
        - '[-+*&|^]= '
    turn_down: [enum-implicit-cast]

  - id: invalid-header-in-shared-action
    targets: [bmv2, p4c]
    why: '{#} stops the compiler in an action that a table lists and that is also called.'
    link: findings/invalid-header-in-shared-action
    match:
      verdict: [rejects-valid, crash]
      message: '\bih(_\d+)?: declaration not found|alias\.h:\d+: Null root'
      program:
        - \{#\}

  - id: generic-struct-compared-with-literal
    targets: [bmv2, p4c]
    why: A specialized generic struct cannot be compared with a structure-valued expression.
    link: findings/generic-struct-compared-with-literal
    match:
      verdict: [rejects-valid, crash]
      message: 'struct \w+<\.\.\.>'' cannot be compared|Type_SpecializedCanonical.*expected a struct'
    turn_down: [generic-literal-cast]

  - id: generic-struct-of-typedef-returned
    targets: [bmv2, p4c]
    why: A generic struct specialized with a typedef differs from one specialized with its type.
    link: findings/generic-struct-of-typedef-returned
    match:
      verdict: rejects-valid
      message: Cannot unify '(\w+)_\w+' with '\1_\w+'
      program:
        - \btypedef\b
        - struct \w+<

  - id: enum-member-for-directionless-parameter
    targets: [bmv2, p4c]
    why: An enum member passed to a directionless parameter of a control loses its implicit cast.
    link: findings/enum-member-for-directionless-parameter
    match:
      verdict: rejects-valid
      message: Cannot unify type '\w+' with type '(bit|int)<
      program:
        - \benum (bit|int|number_t)
      pass: ^Inline$

  - id: overloaded-abstract-method
    targets: [bmv2, p4c]
    why: An extern may declare two abstract methods of one name.
    link: findings/overloaded-abstract-method
    match:
      verdict: accepts-invalid
      rule: type.extern.abstract-overload

  - id: unused-function-without-return
    targets: [bmv2, p4c]
    why: A function that does not return its result is accepted if nothing calls it.
    link: findings/unused-function-without-return
    match:
      verdict: accepts-invalid
      rule: type.function.returns
      program:
        - (?s)^[\w<>]+ (\w+)\([^)]*\) \{(?!.*\b\1\()

  - id: parser-instantiated-in-control
    targets: [bmv2, p4c]
    why: A parser can be instantiated in a control if it is never applied.
    link: findings/parser-instantiated-in-control
    match:
      verdict: accepts-invalid
      rule: type.instance.place
      program:
        - (?s)^parser (\w+)\(.*\b\1\(\) (\w+);(?!.*\b\2\.apply)

  - id: parser-as-constructor-parameter-of-control
    targets: [bmv2, p4c]
    why: A control that is never instantiated may take a parser as a constructor parameter.
    link: findings/parser-as-constructor-parameter-of-control
    match:
      verdict: accepts-invalid
      rule: type.parameter.constructor-type

  - id: signed-run-time-slice-offset
    targets: [bmv2, p4c]
    why: A signed run-time offset of a slice is accepted.
    link: findings/signed-run-time-slice-offset
    match:
      verdict: accepts-invalid
      rule: type.slice.offset

  - id: priority-property-of-wrong-type
    targets: [bmv2, p4c]
    why: The properties that order entries are not checked in a table with no entries.
    link: findings/priority-property-of-wrong-type
    match:
      verdict: accepts-invalid
      message: largest_priority_wins|priority_delta
      program:
        - (?s)\A(?!.*\bentries =)

  - id: array-of-int
    targets: [bmv2, p4c]
    why: The element type of an array is not checked.
    link: findings/array-of-int
    match:
      verdict: accepts-invalid
      rule: type.nesting.array

  - id: list-of-void
    targets: [bmv2, p4c]
    why: A list of void is accepted.
    link: findings/list-of-void
    match:
      verdict: accepts-invalid
      rule: type.nesting.list
      message: hold void

  - id: typedef-of-match-kind
    targets: [bmv2, p4c]
    why: A typedef of match_kind or of string is accepted.
    link: findings/typedef-of-match-kind
    match:
      verdict: accepts-invalid
      rule: type.typedef.base
      message: match_kind|string

  - id: push-front-zero
    targets: [bmv2, p4c]
    why: push_front or pop_front with a count that is not positive gives an internal error.
    link: findings/push-front-zero
    match:
      verdict: crash
      message: argument is not a positive constant

  - id: recursive-abstract-method
    targets: [bmv2, p4c]
    why: An abstract method that calls itself kills the compiler.
    link: findings/recursive-abstract-method
    match:
      verdict: crash
      message: SIGSEGV
      rule: type.abstract.recursion

  - id: enum-as-slice-bound
    targets: [bmv2, p4c]
    why: A value of a serializable enum as the bound or the offset of a slice crashes the type checker.
    link: findings/enum-as-slice-bound
    match:
      verdict: crash
      message: 'typeCheckExpr\.cpp:\d+: Null ei'

  - id: logical-operand-folded-unchecked
    targets: [bmv2, p4c]
    why: The operand beside a constant of && or || is not checked to be a Boolean.
    link: findings/logical-operand-folded-unchecked
    match:
      verdict: accepts-invalid
      rule: type.operator.logical
      program:
        - '(true|false) (\|\||&&)|(\|\||&&) (true|false)'

  - id: call-after-continue
    targets: [bmv2, p4c]
    why: A field passed to a call that follows continue or break crashes def-use analysis.
    link: findings/call-after-continue
    match:
      verdict: crash
      message: no definitions found for
      program:
        - \b(continue|break);

  - id: enum-member-as-action-data
    targets: [bmv2, p4c]
    why: An enum member passed to a directionless parameter of an action loses its implicit cast.
    match:
      verdict: crash
      message: (?s)should not infer new types anymore.*changed to .*\((bit|int)<\d+>\)\w+\.\w+
      program:
        - '\benum '
        - \baction \w+\((.*, )?(bit|int|number_t)

  - id: flattened-union-keeps-both-members
    targets: ["p4c:passes"]
    why: After a union is flattened, extracting one member leaves the other valid.
    link: findings/flattened-union-keeps-both-members
    match:
      verdict: violation
      pass: ^FlattenHeaderUnion$
      program:
        - (extract\(|apply\(\w+, )\w+(\.\w+|\[\d+\]){2,}[,)]
    turn_down: [union]
