# Known faults that stop p4c's front or mid end, and invalid programs that it accepts.
# `trigger: []` says that no rewrite is known to cure the example.

version: 2
deviations:
  - id: action-named-like-a-property
    targets: [bmv2, p4c]
    why: A default action that is named like a property of its table crashes the type checker.
    link: https://github.com/p4lang/p4c/issues/5291
    example: ../findings/action-named-like-a-property
    trigger: []
    match:
      verdict: crash
      message: Could not find type of <Property>

  - id: array-of-int
    targets: [bmv2, p4c]
    why: The element type of an array is not checked.
    example: ../findings/array-of-int
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.nesting.array

  - id: call-after-continue
    targets: [bmv2, p4c]
    why: A call or a branch that follows continue or break crashes def-use analysis.
    example: ../findings/call-after-continue
    trigger: call-after-continue
    match:
      verdict: crash
      message: no definitions found for

  - id: call-as-loop-bound
    targets: [bmv2, p4c]
    why: A call as the bound of a loop's range crashes the compiler.
    example: ../findings/call-as-loop-bound
    trigger: call-as-loop-bound
    match:
      verdict: crash
      message: Can't create don't-care temps

  - id: cast-to-new-type-in-action-list
    targets: [bmv2, p4c]
    why: A cast to a `type` or to bool as an argument in an actions list crashes the compiler.
    example: ../findings/cast-to-new-type-in-action-list
    trigger: cast-to-new-type-in-action-list
    match:
      verdict: crash
      message: Could not find type for <Type_(Newtype|Boolean)>

  - id: compare-control-instances
    targets: [bmv2, p4c]
    why: Two control instances can be compared with ==.
    example: ../findings/compare-control-instances
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.binary.equality

  - id: compare-match-kinds
    targets: [bmv2, p4c]
    why: Comparing two match kinds in a constant is refused.
    example: ../findings/compare-match-kinds
    trigger: []
    match:
      verdict: rejects-valid
      message: Cannot evaluate initializer for constant

  - id: compare-members-of-two-enums
    targets: [bmv2, p4c]
    why: Comparing members of two serializable enums crashes constant folding.
    link: https://github.com/p4lang/p4c/pull/5246
    example: examples/compare-members-of-two-enums.p4
    trigger: compare-members-of-two-enums
    match:
      verdict: crash
      message: different enum types in comparison

  - id: compare-two-invalid-headers
    targets: [bmv2, p4c]
    why: Comparing {#} with what is no header crashes the type checker.
    example: ../findings/compare-two-invalid-headers
    trigger: []
    match:
      verdict: crash
      message: Could not find type for <Type_Boolean>

  - id: compare-void-calls
    targets: [bmv2, p4c]
    why: Comparing the calls of two void functions hangs the compiler.
    example: ../findings/compare-void-calls
    trigger: []
    match:
      verdict: timeout

  - id: compound-assignment-of-enum
    targets: [bmv2, p4c]
    why: x += E.A with a serializable enum crashes the compiler.
    example: ../findings/compound-assignment-of-enum
    trigger: compound-assignment-of-enum
    match:
      verdict: crash
      message: (?s)should not infer new types anymore.*changed to .*\((bit|int)<\d+>\)

  - id: compound-division-by-zero
    targets: [bmv2, p4c]
    why: x /= 0 is accepted where x is dead.
    example: ../findings/compound-division-by-zero
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.binary.division

  - id: conditional-of-instances
    targets: [bmv2, p4c]
    why: A method call on a conditional between two instances crashes the compiler.
    example: ../findings/conditional-of-instances
    trigger: []
    match:
      verdict: crash
      message: unexpected expression .* \? .* resolving method instance

  - id: conditional-of-structure-expressions
    targets: [bmv2, p4c]
    why: A conditional whose branches are both structure-valued expressions crashes the type checker.
    example: ../findings/conditional-of-structure-expressions
    trigger: []
    match:
      verdict: crash
      message: 'typeChecker\.cpp:\d+: Null si'

  - id: constant-cast-sign-and-width
    targets: [bmv2, p4c]
    why: A cast that changes both the sign and the width of a constant is accepted.
    link: https://github.com/p4lang/p4c/issues/5301
    example: examples/constant-cast-sign-and-width.p4
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.cast.sign-or-width

  - id: constant-field-as-width
    targets: [bmv2, p4c]
    why: A constant that takes types to fold is refused where a number is needed, as in a width.
    link: https://github.com/p4lang/p4c/issues/4007
    example: ../findings/constant-field-as-width
    trigger: constant-field-as-width
    match:
      verdict: rejects-valid
      message: >-
        : expected a constant|Tuple index .* must be constant|slice bit index values must be
        constants|stack type should be a constant|Width must be specified for at least one
        of|bit extraction only defined

  - id: constant-invalid-header
    targets: [bmv2, p4c]
    why: A constant cannot be initialized with {#}.
    example: ../findings/constant-invalid-header
    trigger: []
    match:
      verdict: rejects-valid
      message: 'InvalidHeader: Cannot evaluate initializer'

  - id: constant-replaces-out-argument
    targets: [p4c]
    why: A constant is propagated into the out argument of an extern within an action.
    link: https://github.com/p4lang/p4c/issues/5765
    example: examples/constant-replaces-out-argument.p4
    trigger: constant-replaces-out-argument
    match:
      verdict: rejects-valid
      message: Read-only value used for out/inout parameter

  - id: constant-slice-out-of-range
    targets: [bmv2, p4c]
    why: A slice past the width of a constant is accepted.
    link: https://github.com/p4lang/p4c/issues/5302
    example: examples/constant-slice-out-of-range.p4
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.slice.bounds

  - id: constant-stack-element
    targets: [bmv2, p4c]
    why: An element of a constant stack or array is refused as the value of a constant.
    example: ../findings/constant-stack-element
    trigger: []
    match:
      verdict: rejects-valid
      message: Cannot evaluate initializer to a compile-time constant

  - id: constructor-called-as-method
    targets: [bmv2, p4c]
    why: An extern's constructor is accepted as a method of an instance.
    example: ../findings/constructor-called-as-method
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.call.method

  - id: dead-code-is-not-checked
    targets: [bmv2, p4c]
    why: Code that a constant condition makes dead is not type-checked.
    example: ../findings/dead-code-is-not-checked
    trigger: dead-code-is-not-checked
    match:
      verdict: accepts-invalid

  - id: default-action-named-arguments
    targets: [bmv2, p4c]
    why: A default action is refused when its named arguments come in another order.
    example: ../findings/default-action-named-arguments
    trigger: []
    match:
      verdict: rejects-valid
      message: No parameter named
      program: 'default_action = \w+\(\w+ = '

  - id: default-of-enum-over-typedef
    targets: [bmv2, p4c]
    why: The default value of an enum whose underlying type is a typedef crashes the compiler.
    example: ../findings/default-of-enum-over-typedef
    trigger: default-of-enum-over-typedef
    match:
      verdict: crash
      message: Type_Name is not a canonical type

  - id: default-of-wrong-type
    targets: [bmv2, p4c]
    why: A default value of the wrong type is accepted if no call uses it.
    link: https://github.com/p4lang/p4c/issues/1831
    example: ../findings/default-of-wrong-type
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.parameter.default

  - id: default-value-in-action-list
    targets: [bmv2, p4c]
    why: An argument with `...` or `{#}` in both the actions list and the default action crashes the compiler.
    example: ../findings/default-value-in-action-list
    trigger: default-value-in-action-list
    match:
      verdict: crash
      message: '(\.\.\.|\{#\}|\};): Unexpected expression'

  - id: emit-array-of-bits
    targets: [bmv2, p4c]
    why: emit of an array of bit-strings stops with an internal error.
    example: ../findings/emit-array-of-bits
    trigger: []
    match:
      verdict: crash
      message: expected a struct or header_union type

  - id: directionless-run-time-argument
    targets: [bmv2, p4c]
    why: Action data is accepted for a function's parameter that has no direction.
    link: https://github.com/p4lang/p4c/issues/5405
    example: examples/directionless-run-time-argument.p4
    trigger: directionless-run-time-argument
    match:
      verdict: accepts-invalid
      rule: type.argument.known

  - id: enum-as-named-field-value
    targets: [bmv2, p4c]
    why: A serializable enum is refused as the value of a named field of its underlying type.
    example: ../findings/enum-as-named-field-value
    trigger: enum-as-named-field-value
    match:
      verdict: rejects-valid
      message: Type of initializer '\w+' does not match type

  - id: enum-as-slice-bound
    targets: [bmv2, p4c]
    why: A value of a serializable enum as the bound or the offset of a slice crashes the type checker.
    example: ../findings/enum-as-slice-bound
    trigger: enum-as-slice-bound
    match:
      verdict: crash
      message: 'typeCheckExpr\.cpp:\d+: Null ei'

  - id: enum-member-as-action-data
    targets: [bmv2, p4c]
    why: An enum member passed to a directionless parameter of an action loses its implicit cast.
    example: examples/enum-member-as-action-data.p4
    trigger: enum-member-as-action-data
    match:
      verdict: crash
      message: (?s)should not infer new types anymore.*changed to .*\((bit|int)<\d+>\)\w+\.\w+

  - id: enum-member-for-directionless-parameter
    targets: [bmv2, p4c]
    why: An enum member passed to a directionless parameter of a control loses its implicit cast.
    example: ../findings/enum-member-for-directionless-parameter
    trigger: enum-member-for-directionless-parameter
    match:
      verdict: rejects-valid
      message: Cannot unify type '\w+' with type '(bit|int)<

  - id: equal-switch-labels-spelt-differently
    targets: [bmv2, p4c]
    why: Two switch labels with one value are accepted if one is an int and one has a width.
    example: ../findings/equal-switch-labels-spelt-differently
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.switch.distinct

  - id: exit-in-control-applied-twice
    targets: [bmv2, p4c]
    why: A control or an action that may exit, and is inlined twice, crashes def-use analysis.
    example: examples/exit-in-control-applied-twice.p4
    trigger: exit-in-control-applied-twice
    match:
      verdict: crash
      message: Overwriting definitions at (<MethodCallExpression>\(\d+\)//)*<ExitStatement>

  - id: extract-named-arguments
    targets: [bmv2, p4c]
    why: extract is refused when its named arguments come in the other order.
    example: ../findings/extract-named-arguments
    trigger: []
    match:
      verdict: rejects-valid
      message: 'variableFieldSizeInBits = .*: argument must be a header'

  - id: flattened-union-keeps-both-members
    targets: ['p4c:passes']
    why: After a union is flattened, extracting one member leaves the other valid.
    example: ../findings/flattened-union-keeps-both-members
    trigger: flattened-union-keeps-both-members
    match:
      verdict: violation

  - id: generic-abstract-method-specialized
    targets: [bmv2, p4c]
    why: A generic abstract method that is implemented for one type crashes the type checker.
    example: ../findings/generic-abstract-method-specialized
    trigger: []
    match:
      verdict: crash
      message: '<Type_Var>.* -> .*: expected no'

  - id: generic-call-as-argument
    targets: [bmv2, p4c]
    why: A call of a generic function as the argument of another function is refused.
    example: ../findings/generic-call-as-argument
    trigger: generic-call-as-argument
    match:
      verdict: rejects-valid
      message: '\bT: declaration not found'

  - id: generic-call-in-loop
    targets: [bmv2, p4c]
    why: A call of an overloaded function, such as log_msg, in a loop crashes the compiler.
    example: ../findings/generic-call-in-loop
    trigger: generic-call-in-loop
    match:
      verdict: crash
      message: Cannot find declaration for

  - id: generic-call-in-top-level-action
    targets: [bmv2, p4c]
    why: A generic function cannot be called from a top-level action.
    example: ../findings/generic-call-in-top-level-action
    trigger: generic-call-in-top-level-action
    match:
      verdict: rejects-valid
      message: '\w+_\d+: declaration not found'

  - id: generic-header-with-struct-field
    targets: [bmv2, p4c]
    why: A generic header that has a field of a struct type is refused.
    example: ../findings/generic-header-with-struct-field
    trigger: []
    match:
      verdict: rejects-valid
      message: declaration not found

  - id: generic-struct-compared-with-literal
    targets: [bmv2, p4c]
    why: A specialized generic struct cannot be compared with a structure-valued expression.
    example: ../findings/generic-struct-compared-with-literal
    trigger: generic-struct-compared-with-literal
    match:
      verdict: [rejects-valid, crash]
      message: struct \w+<\.\.\.>' cannot be compared|Type_SpecializedCanonical.*expected a struct

  - id: generic-struct-of-itself
    targets: [bmv2, p4c]
    why: A generic struct is refused as its own type argument.
    link: https://github.com/p4lang/p4c/issues/5240
    example: ../findings/generic-struct-of-itself
    trigger: []
    match:
      verdict: rejects-valid
      message: contains self .* as type argument

  - id: generic-struct-of-typedef-returned
    targets: [bmv2, p4c]
    why: A generic struct specialized with a typedef differs from one specialized with its type.
    example: ../findings/generic-struct-of-typedef-returned
    trigger: generic-struct-of-typedef-returned
    match:
      verdict: rejects-valid
      message: Cannot unify '(\w+)_\w+' with '\1_\w+'

  - id: header-inequality-within-equality
    targets: [bmv2, p4c]
    why: An inequality of headers as an operand of == crashes the compiler.
    example: ../findings/header-inequality-within-equality
    trigger: header-inequality-within-equality
    match:
      verdict: crash
      message: Could not find type for <L(Not|Or|And)>

  - id: invalid-header-as-argument
    targets: [bmv2, p4c]
    why: '{#} is refused as the argument of a header parameter, or for a field.'
    example: examples/invalid-header-as-argument.p4
    trigger: invalid-header-as-argument
    match:
      verdict: rejects-valid
      message: Unknown type

  - id: invalid-header-for-type-variable
    targets: [bmv2, p4c]
    why: '{#} as the argument of a generic parameter crashes the type checker.'
    link: https://github.com/p4lang/p4c/issues/5288
    example: ../findings/invalid-header-for-type-variable
    trigger: []
    match:
      verdict: crash
      message: Unknown destination type
      program: \{#\}

  - id: invalid-header-in-shared-action
    targets: [bmv2, p4c]
    why: '{#} stops the compiler in an action that a table lists and that is also called.'
    example: ../findings/invalid-header-in-shared-action
    trigger: invalid-header-in-shared-action
    match:
      verdict: [rejects-valid, crash]
      message: '\bih(_\d+)?: declaration not found|alias\.h:\d+: Null root'

  - id: is-valid-of-union-field
    targets: [p4c]
    why: p4test refuses isValid() of a union that is a field of a struct.
    example: ../findings/is-valid-of-union-field
    trigger: is-valid-of-union-field
    match:
      verdict: rejects-valid
      message: Field \w+ is not a member of structure

  - id: list-of-void
    targets: [bmv2, p4c]
    why: A list of void is accepted.
    example: ../findings/list-of-void
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.nesting.list
      message: hold void

  - id: local-hides-parameter
    targets: [bmv2, p4c]
    why: A variable in an inner block is refused if it hides a parameter.
    link: https://github.com/p4lang/p4c/issues/5092
    example: ../findings/local-hides-parameter
    trigger: local-hides-parameter
    match:
      verdict: rejects-valid
      message: shadows a parameter

  - id: logical-operand-folded-unchecked
    targets: [bmv2, p4c]
    why: The operands beside a constant of &&, || or ?:, once it is folded, are not checked to suit it.
    example: examples/logical-operand-folded-unchecked.p4
    trigger: logical-operand-folded-unchecked
    match:
      verdict: accepts-invalid

  - id: lookahead-of-error
    targets: [bmv2, p4c]
    why: lookahead is accepted for types that have no width.
    example: ../findings/lookahead-of-error
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.library.lookahead

  - id: lookahead-of-tuple
    targets: [bmv2, p4c]
    why: lookahead of a tuple type is refused.
    example: examples/lookahead-of-tuple.p4
    trigger: []
    match:
      verdict: rejects-valid
      message: unexpected type in lookahead argument
      program: lookahead<tuple

  - id: loop-body-becomes-empty
    targets: [bmv2, p4c]
    why: A loop whose body is found dead is left without one.
    link: https://github.com/p4lang/p4c/pull/5738
    example: examples/loop-body-becomes-empty.p4
    trigger: loop-body-becomes-empty
    match:
      verdict: crash
      message: 'ir-generated\.cpp:\d+: Null body'

  - id: loop-counter-past-64-bits
    targets: [p4c]
    why: p4test refuses a loop whose counter starts above 64 bits.
    example: ../findings/loop-counter-past-64-bits
    trigger: loop-counter-past-64-bits
    match:
      verdict: rejects-valid
      message: Value too large for long

  - id: loop-variable-of-other-width
    targets: [bmv2, p4c]
    why: A loop over an array is accepted with a variable of another width.
    example: ../findings/loop-variable-of-other-width
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.for.collection

  - id: nested-literal-in-conditional
    targets: [bmv2, p4c]
    why: A literal nested in a typed struct literal is refused within a conditional or a header.
    example: ../findings/nested-literal-in-conditional
    trigger: nested-literal-in-conditional
    match:
      verdict: [rejects-valid, crash]
      message: 'could not infer a type for expression|defaultValues.cpp:\d+: Null se'

  - id: overloaded-abstract-method
    targets: [bmv2, p4c]
    why: An extern may declare two abstract methods of one name.
    example: ../findings/overloaded-abstract-method
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.extern.abstract-overload

  - id: overloaded-package
    targets: [bmv2, p4c]
    why: A package or a control may be overloaded.
    link: https://github.com/p4lang/p4c/issues/5089
    example: ../findings/overloaded-package
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.name.unique

  - id: parser-as-constructor-parameter-of-control
    targets: [bmv2, p4c]
    why: A control that is never instantiated may take a parser as a constructor parameter.
    link: https://github.com/p4lang/p4c/issues/5257
    example: ../findings/parser-as-constructor-parameter-of-control
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.parameter.constructor-type

  - id: parser-instantiated-in-control
    targets: [bmv2, p4c]
    why: A parser can be instantiated in a control if it is never applied.
    example: ../findings/parser-instantiated-in-control
    trigger: []
    match:
      verdict: accepts-invalid

  - id: priority-property-of-wrong-type
    targets: [bmv2, p4c]
    why: The properties that order entries are not checked in a table with no entries.
    example: ../findings/priority-property-of-wrong-type
    trigger: []
    match:
      verdict: accepts-invalid
      message: largest_priority_wins|priority_delta

  - id: push-front-zero
    targets: [bmv2, p4c]
    why: push_front or pop_front with a count that is not positive gives an internal error.
    example: ../findings/push-front-zero
    trigger: []
    match:
      verdict: crash
      message: argument is not a positive constant

  - id: recursive-abstract-method
    targets: [bmv2, p4c]
    why: An abstract method that calls itself kills the compiler.
    link: https://github.com/p4lang/p4-spec/issues/973
    example: ../findings/recursive-abstract-method
    trigger: []
    match:
      verdict: crash
      message: SIGSEGV

  - id: select-on-tuple
    targets: [bmv2, p4c]
    why: A select on a value of a tuple type is refused.
    example: ../findings/select-on-tuple
    trigger: []
    match:
      verdict: rejects-valid
      message: with a component of type 'struct tuple_\d+' cannot be used in 'select'

  - id: select-on-value-set
    targets: [bmv2, p4c]
    why: A value set as the key of a select crashes the type checker.
    link: https://github.com/p4lang/p4c/issues/4913
    example: ../findings/select-on-value-set
    trigger: []
    match:
      verdict: crash
      message: 'typeCheckExpr\.cpp:\d+\nCompiler Bug: .*select\{'

  - id: select-signed-range-and-value
    targets: [bmv2, p4c]
    why: A select on a signed key with both a range and a value crashes the compiler.
    example: ../findings/select-signed-range-and-value
    trigger: select-signed-range-and-value
    match:
      verdict: crash
      message: 'should not infer new types anymore, but it did: node select'

  - id: shift-by-zero-is-an-lvalue
    targets: [bmv2, p4c]
    why: x << 0 is accepted as an inout argument.
    example: examples/shift-by-zero-is-an-lvalue.p4
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.argument.lvalue

  - id: signed-run-time-slice-offset
    targets: [bmv2, p4c]
    why: A signed run-time offset of a slice is accepted.
    example: ../findings/signed-run-time-slice-offset
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.slice.offset

  - id: size-of-generic-header
    targets: [bmv2, p4c]
    why: minSizeInBits() is refused for a specialized generic header.
    link: https://github.com/p4lang/p4c/issues/3325
    example: ../findings/size-of-generic-header
    trigger: []
    match:
      verdict: rejects-valid
      message: width not well-defined for values of type header \w+<\.\.\.>

  - id: size-of-tuple-expression
    targets: [bmv2, p4c]
    why: minSizeInBits() of a tuple expression crashes the compiler.
    link: https://github.com/p4lang/p4c/issues/3238
    example: ../findings/size-of-tuple-expression
    trigger: []
    match:
      verdict: crash
      message: Could not find type for <Type_List>

  - id: stack-size-as-constant
    targets: [bmv2, p4c]
    why: The size of a header stack is refused as the value of a constant.
    link: https://github.com/p4lang/p4-spec/issues/1057
    example: ../findings/stack-size-as-constant
    trigger: []
    match:
      verdict: rejects-valid
      message: '\.size: Cannot evaluate initializer'

  - id: static-assert-on-constructor-parameter
    targets: [bmv2, p4c]
    why: static_assert is refused on a constructor parameter.
    example: ../findings/static-assert-on-constructor-parameter
    trigger: []
    match:
      verdict: rejects-valid
      message: Could not evaluate static_assert

  - id: switch-on-constructor-parameter
    targets: [bmv2, p4c]
    why: A switch on a cast of a constructor parameter crashes the compiler.
    link: https://github.com/p4lang/p4c/issues/5313
    example: ../findings/switch-on-constructor-parameter
    trigger: switch-on-constructor-parameter
    match:
      verdict: crash
      message: Unexpected comparison \S+ with

  - id: switch-on-error
    targets: [bmv2, p4c]
    why: A switch on a value of type error is refused.
    example: ../findings/switch-on-error
    trigger: switch-on-error
    match:
      verdict: rejects-valid
      message: '''switch'' type can''t be error'

  - id: switch-returns-on-all-paths
    targets: [bmv2, p4c]
    why: A function whose switch returns in every case, default included, is refused.
    example: ../findings/switch-returns-on-all-paths
    trigger: switch-returns-on-all-paths
    match:
      verdict: rejects-valid
      message: does not return a value on all paths

  - id: table-applied-in-initializer
    targets: [bmv2, p4c]
    why: A table is applied in the initializer of a control's variable.
    example: ../findings/table-applied-in-initializer
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.call.table

  - id: too-many-values-before-dots
    targets: [bmv2, p4c]
    why: A struct is initialised with too many values before `...`.
    link: https://github.com/p4lang/p4c/issues/5265
    example: examples/too-many-values-before-dots.p4
    trigger: []
    match:
      verdict: accepts-invalid

  - id: tuple-cast-to-generic-struct
    targets: [bmv2, p4c]
    why: A tuple expression cast to a specialized generic struct is refused.
    example: ../findings/tuple-cast-to-generic-struct
    trigger: tuple-cast-to-generic-struct
    match:
      verdict: rejects-valid
      message: 'error: ''\{ \w+ = '

  - id: tuple-expression-passed-to-control
    targets: [bmv2, p4c]
    why: A tuple expression passed to a control that indexes it crashes the compiler.
    example: ../findings/tuple-expression-passed-to-control
    trigger: tuple-expression-passed-to-control
    match:
      verdict: crash
      message: no locations known for <ListExpression>

  - id: typedef-of-control-constructed
    targets: [bmv2, p4c]
    why: A constructor call through a typedef of a control crashes the compiler.
    example: ../findings/typedef-of-control-constructed
    trigger: []
    match:
      verdict: crash
      message: Unexpected constructor call <ConstructorCallExpression>

  - id: typedef-of-match-kind
    targets: [bmv2, p4c]
    why: A typedef of match_kind or of string is accepted.
    link: https://github.com/p4lang/p4c/issues/5256
    example: ../findings/typedef-of-match-kind
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.typedef.base
      message: match_kind|string

  - id: unary-on-enum-member
    targets: [bmv2, p4c]
    why: A unary operator, shift or slice on a constant of a serializable enum or a new type is refused.
    example: ../findings/unary-on-enum-member
    trigger: unary-on-enum-member
    match:
      verdict: rejects-valid
      message: '(\.\w+|\(\w+\)\w+): expected an integer value|Type_Newtype.*: Cannot evaluate initializer'

  - id: union-in-tuple-expression
    targets: [bmv2, p4c]
    why: A header union in a tuple expression is refused as an argument.
    example: ../findings/union-in-tuple-expression
    trigger: []
    match:
      verdict: rejects-valid
      message: No initializer for field f\d+_
      program: \bheader_union\b

  - id: unused-function-without-return
    targets: [bmv2, p4c]
    why: A function that does not return its result is accepted if nothing calls it.
    link: https://github.com/p4lang/p4c/issues/3200
    example: examples/unused-function-without-return.p4
    trigger: []
    match:
      verdict: accepts-invalid
      rule: type.function.returns

  - id: void-call-in-tuple
    targets: [bmv2, p4c]
    why: A call of a void function inside a tuple expression crashes the compiler.
    example: ../findings/void-call-in-tuple
    trigger: []
    match:
      verdict: crash
      message: 'def_use\.h:\d+: Null element'

  - id: whole-slice-of-signed-as-inout
    targets: [bmv2, p4c]
    why: A slice of all the bits of an int<W> is refused as an inout argument.
    example: ../findings/whole-slice-of-signed-as-inout
    trigger: whole-slice-of-signed-as-inout
    match:
      verdict: rejects-valid
      message: Read-only value used for out/inout parameter|cannot be the target of an assignment

  - id: wildcard-entry-for-several-keys
    targets: [bmv2, p4c]
    why: The entry _ is refused for a table with more than one key.
    example: ../findings/wildcard-entry-for-several-keys
    trigger: []
    match:
      verdict: rejects-valid
      message: '\{ DefaultExpression \}: Size of entry keyset must match'

  - id: zero-width-concat-sign
    targets: [bmv2, p4c]
    why: A concatenation with a value of no width takes the sign of the other operand.
    example: examples/zero-width-concat-sign.p4
    trigger: zero-width-concat-sign
    match:
      verdict: [rejects-valid, crash]

  - id: zero-width-offset-slice
    targets: [bmv2, p4c]
    why: A slice [L+:0] is refused.
    link: https://github.com/p4lang/p4c/issues/5734
    example: ../findings/zero-width-offset-slice
    trigger: []
    match:
      verdict: rejects-valid
      message: '-1: Value too large for unsigned int'
