format: 1
key: 'p4c rejects-valid in InlineDriver_P4::FunctionsInliner: declaration not found; function, return'
title: A call of a generic function as the argument of another function is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(1): [--Werror=not-found] error: T: declaration
    not found'
  message: |-
    program.p4(1): [--Werror=not-found] error: T: declaration not found
    T same<T>(T x) {
    ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'InlineFunctions is the first pass that makes it ill-typed: T is not declared.'
  pass_name: InlineFunctions
  before: |-
    control c() {
        @name("tmp") bool tmp_0;
        apply {
            tmp_0 = same<bool>(true);
            use(tmp_0);
        }
    }
  after: |-
    control c() {
        @name("tmp") bool tmp_0;
        apply {
            @inlinedFrom("same") {
                @name("hasReturned") bool hasReturned_0;
                @name("retval") T retval_0;
                hasReturned_0 = false;
                {
                    hasReturned_0 = true;
                    retval_0 = true;
                }
                T inlinedRetval;
                inlinedRetval = retval_0;
                tmp_0 = inlinedRetval;
            }
            @inlinedFrom("use") {
                bool b_0;
                b_0 = tmp_0;
            }
        }
    }
public_report: none
notes: The same call is accepted outside an argument. Explicit type arguments do not help. See "Function
  declarations".
origin: aimed
