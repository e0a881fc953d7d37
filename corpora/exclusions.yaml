# Every public test that a check leaves out, with its cause. Paths are relative to the suites folder.
version: 1
check-accepts:
  p4c/p4_14_samples/issue1873.p4: A header instance and a metadata instance have the same name, so a reference
    to it has no one meaning.
  p4c/p4_14_samples/issue604.p4: Declares an extern_type, which is not in P4_14 1.0.5 and has no meaning
    outside one target.
  p4c/p4_16_samples/bitexpr1.p4: Passes action data to a directionless parameter of an extern that it
    declares; "Calling convention" demands a compile-time known value.
  p4c/p4_16_samples/extern-int-arg1.p4: Passes a run-time bit<8> to a parameter of type int; no run-time
    value has that type, and no implicit cast leads to it.
  p4c/p4_16_samples/factory1.p4: An extern function returns an extern object; "Restrictions on compile
    time and run time calls" allows only value types.
  p4c/p4_16_samples/factory2.p4: An extern function returns an extern object; "Restrictions on compile
    time and run time calls" allows only value types.
  p4c/p4_16_samples/hashext.p4: An extern function returns an extern object; "Restrictions on compile
    time and run time calls" allows only value types.
  p4c/p4_16_samples/hashext3.p4: A constructor argument is the result of an extern call, which is not
    compile-time known.
  p4c/p4_16_samples/issue1334.p4: Overloads a control and a package, which "Extern objects" forbids.
  p4c/p4_16_samples/issue3051.p4: A control with a body has an @optional parameter, which "Optional parameters"
    allows only in control types.
  p4c/p4_16_samples/issue3238.p4: A variable is a tuple<int>, which "Type nesting rules" forbids.
  p4c/p4_16_samples/issue3379-1.p4: Overloads a package, which "Extern objects" forbids.
  p4c/p4_16_samples/issue3379.p4: Overloads a package, which "Extern objects" forbids.
  p4c/p4_16_samples/issue3671.p4: The default action's argument lists its fields in another order than
    the list of actions; "Default action" demands identical syntax.
  p4c/p4_16_samples/pna-dpdk-parser-state-err.p4: Passes action data to a directionless parameter of a
    function, the fault of known-bugs/directionless-run-time-argument.
  p4c/p4_16_samples/pna-mux-dismantle.p4: Passes action data to a directionless parameter of a function,
    the fault of known-bugs/directionless-run-time-argument.
  tofino/open-p4studio/selector_resize/selector_resize.p4: Two tables of one control have the same @name,
    which "Annotations controlling naming" forbids; Intel's compiler first drops the one that is never
    applied.
check-refuses:
  p4c/p4_16_errors/issue473.p4: Gives the default action data that is computed at run time. The text
    allows two readings (findings/spec-default-action-run-time-data), so it is a departure.
  p4c/p4_14_errors/issue780-4.p4: Names a header type egress. The specification gives each kind of declaration
    its own namespace; the refusal is a limit of p4c's converter.
  p4c/p4_16_errors/array4.p4: Valid; p4c stops at its own limit on the cases that it makes of nested run-time
    indices.
  p4c/p4_16_errors/compound-assignment.p4: Divides by a run-time value. Four programs of p4_16_samples
    do so too, so it is a departure and not an error.
  p4c/p4_16_errors/div3.p4: Divides by a run-time value. Four programs of p4_16_samples do so too, so
    it is a departure and not an error.
  p4c/p4_16_errors/issue-2123_e.p4: Valid; a select label is not compile-time known, which "Select expressions"
    leaves to the target.
  p4c/p4_16_errors/issue122.p4: Valid; a select label is a function call, which "Select expressions" leaves
    to the target.
  p4c/p4_16_errors/issue1777-bmv2.p4: Valid; bmv2 has no registers of structs.
  p4c/p4_16_errors/issue1944.p4: Valid, but wider than the limit on widths, so the status is unsupported.
  p4c/p4_16_errors/issue2283_2-bmv2.p4: Valid P4; it breaks P4Runtime's rules for the body of @p4runtime_translation.
  p4c/p4_16_errors/issue2373.p4: Valid; its parser loops for ever, which "Sub-parsers" lets a target refuse
    or end with ParserTimeout.
  p4c/p4_16_errors/issue2496.p4: Valid, but an int grows past the limit on widths, so the status is unsupported.
  p4c/p4_16_errors/issue2544_shadowing1.p4: Valid; a variable shadows a parameter, for which "Name resolution"
    allows only a warning.
  p4c/p4_16_errors/issue2545.p4: Valid; p4c cannot flatten the struct that is passed to an extern.
  p4c/p4_16_errors/issue3291.p4: Valid; a generic struct is specialized with a specialization of itself,
    which no rule forbids.
  p4c/p4_16_errors/issue3299.p4: Valid; "Switch statement" allows a switch in an action, and the target
    does not.
  p4c/p4_16_errors/issue3430.p4: Valid; a mask in a select label is not compile-time known, which "Masks"
    leaves to the architecture.
  p4c/p4_16_errors/issue3613.p4: Valid but for leaving out core.p4, from which it uses nothing; p4c needs
    it to rewrite the switch as a table.
  p4c/p4_16_errors/issue5296_invalid_version.p4: Valid P4; p4c refuses a value of the macro V1MODEL_VERSION
    that it does not know.
  p4c/p4_16_errors/issue5296_unknown_version.p4: Valid P4; p4c refuses a value of the macro V1MODEL_VERSION
    that it does not know.
  p4c/p4_16_errors/issue532.p4: Valid; bmv2 has no action data of a struct type, and no extern that returns
    a struct.
  p4c/p4_16_errors/issue5703_header_union_stack.p4: Valid; p4c's parser unrolling has no run-time index
    into a stack of unions.
  p4c/p4_16_errors/multicast-bmv2.p4: An action has one @name in two controls. p4c's own conversions from
    P4_14 do so too, so it is a departure and not an error.
  p4c/p4_16_errors/spec-ex32_e.p4: Valid; the bad name stands in @length, an annotation that the specification
    does not define.
  p4c/p4_16_errors/spec-issue563.p4: A constructor parameter has the type of a control with a body; the
    specification calls such a name a type and has no rule against this.
  p4c/p4_16_errors/table-key-with-match-kind-of-incompatible-type.p4: Matches a bool by lpm, whose meaning
    is plain, so it is a departure and not an error.
  p4c/p4_16_errors/width_e.p4: Valid, but wider than the limit on widths, so the status is unsupported.
exercises:
  p4-learning/examples/multiqueueing/multi_queueing.p4: Reads standard_metadata.qid, which v1model does
    not have. Its README says to change p4c's own v1model.p4 first.
recorded:
  recorded/samples/issue4739__1.stf: bmv2 is wrong. The loop adds 1 to its counter in the body and 1 in
    the update, from 0 while below 8, so it runs 4 times ("For statement"). The recording has 1.
  recorded/samples/loop-3-clause-tricky2__1.stf: bmv2 is wrong. The 3-bit counter takes 0, 3, 6, 1, 4
    and ends at 7, so 14 is added ("For statement"). The recording adds nothing and ends at 0.
  recorded/samples/union4-bmv2__1.stf: bmv2 is wrong. setInvalid on any member makes the whole union invalid
    ("Operations on header unions"), yet the other member is emitted. It is known-bugs/union-set-invalid-other-member.
  recorded/samples/union4-bmv2__2.stf: The same as union4-bmv2__1.stf.
test-bmv2:
  p4c/p4_16_samples/extern-funcs-bmv2.stf: Calls an extern function that simple_switch has only when p4c's
    own test module is loaded into it.
test-zero:
  p4c/p4_14_samples/counter3.stf: Expects a byte counter to add 4 bytes of Ethernet CRC to each packet;
    "Standard Intrinsic Metadata" says that a packet's length leaves the CRC out.
  p4c/p4_16_samples/ebpf_checksum_extern.stf: Calls an extern of its own, whose meaning is in a C file
    of p4c; --externs can supply it.
  p4c/p4_16_samples/ebpf_conntrack_extern.stf: Calls an extern of its own, whose meaning is in a C file
    of p4c; --externs can supply it.
  p4c/p4_16_samples/extern-funcs-bmv2.stf: Calls an extern of its own, whose meaning is in a C++ file
    of p4c. It passes with --externs docs/externs/externs.py.
  p4c/p4_16_samples/gauntlet_optional-bmv2.stf: Declares a package of its own, and no architecture says
    how that runs packets.
  p4c/p4_16_samples/lpm_ebpf.stf: Writes the prefix 10.1/16 as 0x010a/16, the bytes of a little-endian
    C struct, which as a number is another prefix.
  p4c/p4_16_samples/truncate_ubpf.stf: Expects a header that is cut in the middle to keep its old bytes,
    where ubpf_model.p4 has truncate cut the deparsed packet.
  p4c/p4_16_samples/ubpf_checksum_extern.stf: Calls an extern of its own, whose meaning is in a C file
    of p4c; --externs can supply it.
  p4c/p4_16_samples/ubpf_hash_extern.stf: Calls an extern of its own, whose meaning is in a C file of
    p4c; --externs can supply it.
  tofino/stf/hash_dist_sharing.stf: Expects value3 to leave unchanged on a path where the program assigns
    it.
  tofino/stf/rng.stf: Needs three random bytes to differ, and with --undefined zero all are 0. It passes
    with --undefined any.
  tofino/stf/selector1.stf: Its entries come from a shell substitution, which is never run.
tofino:
  tofino/stf/hash_dist_sharing.stf: Expects value3 to leave unchanged on a path where the program assigns
    it.
  tofino/stf/selector1.stf: Its entries come from a shell substitution, which is never run.
tofino-placement:
  tofino/open-p4studio/selector_resize/selector_resize.p4: The front end refuses it, as two of its tables
    have one @name.
  tofino/p4c/switch_tofino_x1_mod.p4: Needs a 13th stage, as the model spends stages on copying arguments
    that overlap.
  tofino/p4c/switchml.p4: Its registers nearly fill the stages, and the model's greedy placement finds
    no room for one table of two stages.
