# Messages in which a tool states a limit of its own, and not a fault of the program. A case that
# meets one is `unsupported`. `message` is a regular expression; `source` says where the limit is
# documented, if the message does not say itself that it is one.

p4c:
  - message: 'Unimplemented compiler support'
    source: p4c, lib/exceptions.h, P4C_UNIMPLEMENTED
  - message: 'Not yet implemented'
    source: the same exception, as the Tofino back end throws it with no file and line
  - message: '\[--Werror=target-error\]'
  - message: '(not (yet )?supported|unsupported|limited to|too complex)[^\n]* (on|for|by) (this|the) target'
  - message: 'Compiler only supports widths up to'
  - message: 'select key set expression with a range expands into'
    source: p4c, midend/replaceSelectRange.cpp, MAX_CASES
  - message: 'Too much expansion from non-const array indexes'
    source: p4c, midend/hsIndexSimplify.cpp
  - message: 'fatal error: (?!(core|v1model)\.p4)\S+\.p4: No such file or directory'
    source: a compiler has the include files of its own architectures only
  - message: 'no such field in standard_metadata'
    source: P4_14 leaves intrinsic metadata to the target, and v1model has no mcast_hash or lf_field_list

p4c-bm2:
  - message: '\[--Werror=(unsupported|overlimit)\]'
  - message: '(on|for) this target'
  - message: 'Program does not contain a .main. module'
    source: a back end compiles only a whole switch
  - message: '\[--Werror=Target model error\]|main package should be called|Are you using an up-to-date'
    source: p4c-bm2-ss compiles v1model only, and p4c-bm2-psa PSA only
  - message: '[Uu]nknown extern (function|instance|method)'
    source: p4c, backends/bmv2/README.md, "Unsupported P4_16 language features"
  - message: 'unknown key match type'
    source: bmv2, docs/simple_switch.md, "Table match kinds supported"
  - message: 'expected (the user metadata )?type to be a struct|should be a struct of headers'
    source: bmv2, docs/simple_switch.md, "Restrictions on type H"
  - message: '\[--Werror=legacy\] error: .*: expected a struct$'
    source: p4c, p4include/v1model.p4, hash (its data must be a tuple)
  - message: 'is not associated with any table'
    source: p4c, p4include/v1model.p4, direct_meter

p4c-dpdk:
  - message: '\[--Werror=(unsupported|overlimit|Target model error)\]'
  - message: '(on|for|by|in) (this|the|DPDK) target|not supported by dpdk'
  - message: "Non 'exact' match kind not permitted|Only one LPM match field"
    source: p4c, backends/dpdk/dpdkProgram.cpp, checkTableValid

switch:
  - message: 'Unknown primitive action|Invalid reference to extern type'
    source: p4c, backends/bmv2/README.md, "Unsupported P4_16 language features"
  - message: 'Unknown hash algorithm'
    source: p4c, p4include/v1model.p4, verify_checksum (not all algorithms may be supported)
