# Known faults that the fuzzer alone found. Each finding has its seed.
# `trigger: []` says that no rewrite is known to cure the example.

version: 2
deviations:
  - id: annotation-on-nested-struct-variable
    targets: [bmv2, p4c]
    why: An annotation on a variable that holds a nested struct crashes the compiler.
    example: ../findings/annotation-on-nested-struct-variable
    trigger: []
    match:
      verdict: crash
      message: know how to handle variable annotations other than @name

  - id: constant-as-bound-of-written-slice
    targets: [bmv2, p4c]
    why: A named constant is refused as the bound of a slice that is assigned.
    example: ../findings/constant-as-bound-of-written-slice
    trigger: constant-as-bound-of-written-slice
    match:
      verdict: rejects-valid
      message: slice bit index values must be constants

  - id: constant-as-offset-of-written-slice
    targets: [bmv2]
    why: A named constant is not folded in the offset of a slice that is assigned, and the back end crashes.
    example: examples/constant-as-offset-of-written-slice.p4
    trigger: constant-as-bound-of-written-slice
    match:
      verdict: crash
      message: \+:.*Unhandled case

  - id: constant-of-type-error
    targets: [bmv2, p4c]
    why: A constant of type error is refused.
    example: ../findings/constant-of-type-error
    trigger: []
    match:
      verdict: rejects-valid
      message: 'error\.\w+.*: Cannot evaluate initializer for constant'

  - id: digest-named-arguments
    targets: [bmv2]
    why: digest with named arguments crashes the bmv2 compiler.
    example: ../findings/digest-named-arguments
    trigger: digest-named-arguments
    match:
      verdict: crash
      message: Two parameters with the same name receiver in a substitution

  - id: enum-value-from-call
    targets: [bmv2, p4c]
    why: The value of a member of an unused enum may be a call.
    example: ../findings/enum-value-from-call
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.call.run-time

  - id: struct-in-header-as-index
    targets: [bmv2, p4c]
    why: A field of a header that holds a struct, used as a stack index, crashes the compiler.
    example: ../findings/struct-in-header-as-index
    trigger: struct-in-header-as-index
    match:
      verdict: crash
      message: Could not find type for <ArrayIndex>

  - id: typedef-of-struct-declaration
    targets: [bmv2, p4c]
    why: A typedef of a struct that is declared in place is refused once it is used.
    example: ../findings/typedef-of-struct-declaration
    trigger: []
    match:
      verdict: rejects-valid
      message: declaration not found

  - id: select-on-constant-argument
    targets: [bmv2, p4c]
    why: A branch on a parameter of a sub-parser that is given a constant crashes the compiler.
    example: ../findings/select-on-constant-argument
    trigger: select-on-constant-argument
    match:
      verdict: crash
      message: no definitions found for

  - id: enum-in-range-of-constant-select
    targets: [bmv2, p4c]
    why: A member of an enum in a range or mask of a select on a constant crashes the compiler.
    example: ../findings/enum-in-range-of-constant-select
    trigger: enum-in-range-of-constant-select
    match:
      verdict: crash
      message: SIGSEGV

  - id: pop-front-in-parser
    targets: [bmv2, p4c]
    why: push_front and pop_front are refused in a parser.
    example: ../findings/pop-front-in-parser
    trigger: []
    match:
      verdict: rejects-valid
      message: for stacks cannot be used in a parser

  - id: absolute-name-of-unfolded-constant
    targets: [bmv2, p4c]
    why: A top-level constant that is named with a dot and is not folded early crashes the compiler.
    example: ../findings/absolute-name-of-unfolded-constant
    trigger: []
    match:
      verdict: crash
      message: renaming absolute path

  - id: select-on-number-cast-to-enum
    targets: [bmv2, p4c]
    why: A select on a number that is cast to an enum or a new type crashes the compiler.
    example: ../findings/select-on-number-cast-to-enum
    trigger: select-on-number-cast-to-enum
    match:
      verdict: crash
      message: 'Type_(SerEnum|Newtype).*: expected a constant'

  - id: key-with-call-applied-twice
    targets: [bmv2, "p4c:passes"]
    why: A key with a call is computed for only one of the places that apply its table.
    example: ../findings/key-with-call-applied-twice
    trigger: key-with-call-applied-twice
    match:
      verdict: violation

  - id: extern-result-at-run-time-index
    targets: [bmv2]
    why: A register that is read into an element at a run-time index is lost, or aborts the switch.
    example: ../findings/extern-result-at-run-time-index
    trigger: extern-result-at-run-time-index
    match:
      verdict: [crash, violation]
      message: tag == ActionParam::FIELD|differs in

  - id: stack-compared-with-literal
    targets: [bmv2, p4c]
    why: A header stack expression with no type is refused in a comparison.
    example: ../findings/stack-compared-with-literal
    trigger: []
    match:
      verdict: rejects-valid
      message: header \w+\[\d+\]' cannot be compared to '\{

  - id: slice-of-wide-negative-integer
    targets: [bmv2, "p4c:passes"]
    why: A slice of a very wide negative constant is folded to the wrong value.
    example: ../findings/slice-of-wide-negative-integer
    trigger: slice-of-wide-negative-integer
    match:
      verdict: violation

  - id: tuple-in-compared-struct-literal
    targets: [bmv2, p4c]
    why: A tuple expression in a struct expression that is compared is refused.
    example: ../findings/tuple-in-compared-struct-literal
    trigger: tuple-in-compared-struct-literal
    match:
      verdict: rejects-valid
      message: Cannot extract field f\d+ from \{

  - id: store-lost-before-copy-out-at-run-time-index
    targets: [bmv2, 'p4c:passes']
    why: A store in an action is removed if an element of the same stack, at a run-time index, is copied out after it.
    example: ../findings/store-lost-before-copy-out-at-run-time-index
    trigger: store-lost-before-copy-out-at-run-time-index
    match:
      verdict: violation

  - id: invalid-union-passed-to-control
    targets: [bmv2, p4c]
    why: A member of `{#}` as a union, as inlining leaves it, crashes the compiler.
    example: ../findings/invalid-union-passed-to-control
    trigger: invalid-union-passed-to-control
    match:
      verdict: crash
      message: no locations known for <InvalidHeaderUnion>

  - id: out-header-of-function-stays-valid
    targets: [bmv2, 'p4c:passes']
    why: Inlining a function does not invalidate a header that another function passes it as `out`.
    example: ../findings/out-header-of-function-stays-valid
    trigger: out-header-of-function-stays-valid
    match:
      verdict: violation

  - id: constant-initialized-with-enum
    targets: [bmv2, p4c]
    why: A constant of type `bit<W>` whose value is a member of an enum loses the implicit cast.
    example: ../findings/constant-initialized-with-enum
    trigger: constant-initialized-with-enum
    match:
      verdict: crash
      message: (?s)should not infer new types anymore.*changed to .*\((bit|int)<\d+>\)\w+\.\w+

  - id: late-integer-in-cast-struct-expression
    targets: [bmv2, p4c]
    why: An `int` that p4c folds late gets no cast as a field of `(T){ f = ... }`.
    example: ../findings/late-integer-in-cast-struct-expression
    trigger: late-integer-in-cast-struct-expression
    match:
      verdict: crash
      message: 'should not infer new types anymore, but it did: node \{'

  - id: annotated-new-type-differs-from-itself
    targets: [bmv2, p4c]
    why: A new type with a structured annotation is not the same type once a function returns it.
    example: ../findings/annotated-new-type-differs-from-itself
    trigger: annotated-new-type-differs-from-itself
    match:
      verdict: rejects-valid
      message: with type '([^']+)' cannot be compared to .* with type '\1'

  - id: is-valid-of-header-literal-parameter
    targets: [bmv2, p4c]
    why: A header in braces that inlining puts before `isValid()` crashes the compiler.
    example: ../findings/is-valid-of-header-literal-parameter
    trigger: is-valid-of-header-literal-parameter
    match:
      verdict: crash
      message: 'should not infer new types anymore, but it did: node (?s:.*)\.isValid\(\); changed to'

  - id: dont-care-argument-of-enum
    targets: [bmv2]
    why: The variable that stands for `_` keeps its enum type when enums become numbers.
    example: ../findings/dont-care-argument-of-enum
    trigger: dont-care-argument-of-enum
    match:
      verdict: rejects-valid
      message: '''bit<32>'''

  - id: nested-struct-in-stack-expression
    targets: [bmv2, p4c]
    why: A header that holds a struct is refused as an element of a stack expression.
    example: ../findings/nested-struct-in-stack-expression
    trigger: stack-expression-of-literals
    match:
      verdict: rejects-valid
      message: No initializer for field _\w+|Number of fields \d+ in initializer different

  - id: compare-lists
    targets: [bmv2]
    why: A comparison of two lists passes the type checker and crashes the bmv2 compiler.
    example: ../findings/compare-lists
    trigger: []
    match:
      verdict: crash
      message: 'list<.*: Unhandled case'

  - id: direct-apply-in-action
    targets: [bmv2, p4c]
    why: A control that is applied directly in an action crashes the compiler.
    example: ../findings/direct-apply-in-action
    trigger: []
    match:
      verdict: crash
      message: Could not find type of <Declaration_Instance>

  - id: tuple-of-int
    targets: [bmv2, p4c]
    why: A tuple that holds an `int` is accepted.
    example: ../findings/tuple-of-int
    trigger: []
    match:
      verdict: accepts-invalid

  - id: stack-size-of-wrong-type
    targets: [bmv2, p4c]
    why: A header stack whose size is no number crashes the compiler if a function returns it.
    example: ../findings/stack-size-of-wrong-type
    trigger: []
    match:
      verdict: crash
      message: Size not yet known

  - id: lpm-key-past-64-bytes
    targets: [bmv2]
    why: An lpm table whose keys take more than 64 bytes aborts the switch.
    example: ../findings/lpm-key-past-64-bytes
    trigger: []
    match:
      verdict: crash
      message: key_width_bytes <= 64

  - id: enum-over-typedef-as-switch-label
    targets: [bmv2, p4c]
    why: A member of an enum whose underlying type is a typedef is refused as the label of a number.
    example: ../findings/enum-over-typedef-as-switch-label
    trigger: enum-over-typedef-as-switch-label
    match:
      verdict: rejects-valid
      message: cannot be compared to '\w+\.\w+'

  - id: static-assert-as-condition
    targets: [bmv2, p4c]
    why: 'static_assert as the condition of ?: is refused as ambiguous.'
    example: ../findings/static-assert-as-condition
    trigger: []
    match:
      verdict: rejects-valid
      message: 'static_assert: multiple matching declarations'

  - id: log-of-header-beside-number
    targets: [bmv2]
    why: log_msg is refused if its data has a header and a number.
    example: ../findings/log-of-header-beside-number
    trigger: []
    match:
      verdict: rejects-valid
      message: Field '\w+' of 'struct tuple_\d+' cannot have type 'Unknown type'

  - id: psa-variable-is-not-declared
    targets: [bmv2]
    why: For PSA, a variable that is no number or bool is not declared to the switch.
    example: ../findings/psa-variable-is-not-declared
    trigger: []
    match:
      verdict: crash
      message: Invalid reference to object of type 'header' with name|can be found in header type 'scalars_t'

  - id: unrolled-parser-forgets-copied-index
    targets: [bmv2, "p4c:passes"]
    why: With --loopsUnroll, the nextIndex of a stack is not copied with it.
    example: ../findings/unrolled-parser-forgets-copied-index
    trigger: unrolled-parser-forgets-copied-index
    match:
      verdict: violation

  - id: removed-assertion-leaves-no-branch
    targets: [bmv2, p4c]
    why: With --ndebug, an assert that is the whole branch of an if crashes the compiler.
    example: ../findings/removed-assertion-leaves-no-branch
    trigger: removed-assertion-leaves-no-branch
    match:
      verdict: crash
      message: Null (ifTrue|body)

  - id: enum-key-beside-call
    targets: [bmv2]
    why: A table with an enum key is refused if another key has a call.
    example: examples/enum-key-beside-call.p4
    trigger: enum-key-beside-call
    match:
      verdict: rejects-valid
      message: Cannot cast implicitly type 'bit<32>'

  - id: flattened-union-variable-is-never-valid
    targets: ["p4c:passes"]
    why: After a union variable is flattened, isValid() within an expression still asks the old one.
    example: examples/flattened-union-variable-is-never-valid.p4
    trigger: is-valid-of-union-variable
    match:
      verdict: violation

  - id: new-type-as-constructor-argument
    targets: [bmv2, p4c]
    why: A constructor argument of a new type crashes the compiler.
    example: ../findings/new-type-as-constructor-argument
    trigger: []
    match:
      verdict: crash

  - id: compared-structs-as-constant
    targets: [bmv2, p4c]
    why: A comparison of two constant structs is refused as the value of a constant.
    example: ../findings/compared-structs-as-constant
    trigger: compared-structs-as-constant
    match:
      verdict: rejects-valid
      message: Cannot evaluate initializer for constant

  - id: tuple-expression-as-constructor-argument
    targets: [bmv2, p4c]
    why: A tuple expression is refused as the constructor argument for a struct.
    example: ../findings/tuple-expression-as-constructor-argument
    trigger: tuple-expression-as-constructor-argument
    match:
      verdict: rejects-valid
      message: Cannot extract field \w+ from

  - id: unrolled-parser-compares-errors
    targets: [bmv2, p4c]
    why: With --loopsUnroll, a comparison of errors in a parser crashes the compiler.
    example: ../findings/unrolled-parser-compares-errors
    trigger: unrolled-parser-compares-errors
    match:
      verdict: crash
      message: 'interpreter.cpp:\d+\s+Compiler Bug: .*: unexpected type'

  - id: unrolled-parser-rejects-last-index
    targets: [bmv2, "p4c:passes"]
    why: With --loopsUnroll, reading the lastIndex of an empty stack rejects the packet.
    example: ../findings/unrolled-parser-rejects-last-index
    trigger: unrolled-parser-rejects-last-index
    match:
      verdict: violation

  - id: stack-expression-at-run-time-index
    targets: [bmv2]
    why: A stack expression that is indexed at run time crashes the bmv2 compiler.
    example: ../findings/stack-expression-at-run-time-index
    trigger: stack-expression-at-run-time-index
    match:
      verdict: crash
      message: '\[\d+\]\)\{.*: Unhandled case'

  - id: ternary-entries-of-enum
    targets: [p4c]
    why: p4test refuses two entries for a ternary key of an enum type.
    example: ../findings/ternary-entries-of-enum
    trigger: []
    match:
      verdict: rejects-valid
      message: Unexpected entry key expression

  - id: psa-crash-after-shift-limit
    targets: [bmv2]
    why: p4c-bm2-psa dies of a signal after it reports a shift past its limit.
    example: ../findings/psa-crash-after-shift-limit
    trigger: []
    match:
      verdict: crash
      message: shift amount limited to 256 on this target(.|\n)*p4c-bm2-psa died of SIGSEGV

  - id: offset-slice-of-shift
    targets: [bmv2, p4c]
    why: A slice at a run-time offset of a shifted value crashes the compiler.
    example: ../findings/offset-slice-of-shift
    trigger: offset-slice-of-shift
    match:
      verdict: crash
      message: should not infer new types anymore

  - id: unrolled-parser-assigns-enum
    targets: [p4c]
    why: With --loopsUnroll, p4test crashes on a parser that assigns a member of an enum.
    example: ../findings/unrolled-parser-assigns-enum
    trigger: []
    match:
      verdict: crash
      message: 'interpreter.h:\d+\s+Compiler Bug: .*no evaluation for'

  - id: constructor-call-in-parameterized-parser
    targets: [bmv2, p4c]
    why: A constructor call as an argument is lost in a sub-parser that is given a struct.
    example: ../findings/constructor-call-in-parameterized-parser
    trigger: constructor-call-in-parameterized-parser
    match:
      verdict: rejects-valid
      message: '\btmp(_\d+)?: declaration not found'

  - id: call-as-data-of-nested-action
    targets: [bmv2, p4c]
    why: Action data is not evaluated before the call, so a function call in it lands where InlineFunctions garbles it.
    example: examples/call-as-data-of-nested-action.p4
    trigger: call-as-data-of-nested-action
    match:
      verdict: rejects-valid
      message: Cannot cast implicitly

  - id: stack-cast-to-its-own-type
    targets: [bmv2, p4c]
    why: A header stack cannot be cast to its own type.
    example: ../findings/stack-cast-to-its-own-type
    trigger: stack-cast-to-its-own-type
    match:
      verdict: rejects-valid
      message: casts to array not supported

  - id: index-from-its-own-stack
    targets: [bmv2]
    why: A value read at an index that comes from the same stack is read again after that stack has changed.
    example: ../findings/index-from-its-own-stack
    trigger: index-from-its-own-stack
    match:
      verdict: violation

  - id: compared-size-as-constant
    targets: [bmv2, p4c]
    why: A comparison of a size that is cast to bit<W> is refused as the value of a constant.
    example: ../findings/compared-size-as-constant
    trigger: compared-size-as-constant
    match:
      verdict: rejects-valid
      message: '\(bit<\d+>\)\d+ [=!<>]=? .*: Cannot evaluate initializer to a compile-time constant'

  - id: copy-propagation-ignores-extern-write
    targets: ["p4c:passes"]
    why: In an action, a constant is propagated past an extern function that overwrites it.
    example: ../findings/copy-propagation-ignores-extern-write
    trigger: []
    match:
      verdict: violation
