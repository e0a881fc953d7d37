format: 1
key: 'dpdk crash: negation under connective'
title: <= on the left of ||, or ! on the left of &&, stops the compiler
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the compiler crashed: Compiler Bug: Logical Expression Unroll pass failed'
  message: "terminate called after throwing an instance of 'P4::Util::CompilerBug'\n  what():  In file:\
    \ backends/dpdk/dpdkArch.h:719\nCompiler Bug: Logical Expression Unroll pass failed\np4c-dpdk died\
    \ of SIGABRT"
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: '`BreakLogicalExpressionParenthesis` takes only some kinds of left operand. The public report has
  the first form. See backends/dpdk/dpdkArch.h.'
public_report: https://github.com/p4lang/p4c/issues/5733
