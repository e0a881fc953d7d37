// What the P4_14 conformance tests share. Run them with --std p4-14.
header_type data_t { fields { a : 8; b : 8; c : 8; d : 8; } }
header_type byte_t { fields { v : 8; } }
header data_t data;

// The parser's first steps: the packet will leave on port 1, and starts with `data`.
#define BEGIN set_metadata(standard_metadata.egress_spec, 1); extract(data);
// A table `run_NAME` that always runs the action NAME.
#define RUN(name) table run_##name { actions { name; } default_action : name; }
