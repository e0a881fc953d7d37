format: 1
key: 'p4c violation: not minimized'
title: In an action, a constant is propagated past an extern function that overwrites it
verdict: violation
targets:
- p4c:passes
evidence:
  summary: packet 1 differs in packet count
  packet:
    port: 0
    data: '0102'
  allowed:
  - []
  observed:
  - port: 1
    data: '0102'
  fields:
  - name: packet count
    allowed: '0'
    observed: '1'
    differs: true
  trace:
  - line 10  extract hdr.data = {a = 0x1, b = 0x2}
  - line 22  sm.egress_spec = 0x1
  - line 18  action In.drop
  - line 19  extern mark_to_drop
  - '         dropped after ingress'
  rules:
  - call.copy-out
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 3600036
blame:
  explanation: MidEnd_29_GlobalCopyPropagation is the first pass that changes the result.
  pass_name: GlobalCopyPropagation
  before: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.meta_of_switch") standard_metadata_t meta_of_switch_0;
        @name(".In.drop") action drop() {
            meta_of_switch_0.ingress_port = sm.ingress_port;
            meta_of_switch_0.egress_spec = sm.egress_spec;
            meta_of_switch_0.egress_port = sm.egress_port;
            meta_of_switch_0.instance_type = sm.instance_type;
            meta_of_switch_0.packet_length = sm.packet_length;
            meta_of_switch_0.enq_timestamp = sm.enq_timestamp;
            meta_of_switch_0.enq_qdepth = sm.enq_qdepth;
            meta_of_switch_0.deq_timedelta = sm.deq_timedelta;
            meta_of_switch_0.deq_qdepth = sm.deq_qdepth;
            meta_of_switch_0.ingress_global_timestamp = sm.ingress_global_timestamp;
            meta_of_switch_0.egress_global_timestamp = sm.egress_global_timestamp;
            meta_of_switch_0.mcast_grp = sm.mcast_grp;
            meta_of_switch_0.egress_rid = sm.egress_rid;
            meta_of_switch_0.checksum_error = sm.checksum_error;
            meta_of_switch_0.parser_error = sm.parser_error;
            meta_of_switch_0.priority = sm.priority;
            mark_to_drop(meta_of_switch_0);
            sm.ingress_port = meta_of_switch_0.ingress_port;
            sm.egress_spec = meta_of_switch_0.egress_spec;
            sm.egress_port = meta_of_switch_0.egress_port;
            sm.instance_type = meta_of_switch_0.instance_type;
            sm.packet_length = meta_of_switch_0.packet_length;
            sm.enq_timestamp = meta_of_switch_0.enq_timestamp;
            sm.enq_qdepth = meta_of_switch_0.enq_qdepth;
            sm.deq_timedelta = meta_of_switch_0.deq_timedelta;
            sm.deq_qdepth = meta_of_switch_0.deq_qdepth;
            sm.ingress_global_timestamp = meta_of_switch_0.ingress_global_timestamp;
            sm.egress_global_timestamp = meta_of_switch_0.egress_global_timestamp;
            sm.mcast_grp = meta_of_switch_0.mcast_grp;
            sm.egress_rid = meta_of_switch_0.egress_rid;
            sm.checksum_error = meta_of_switch_0.checksum_error;
            sm.parser_error = meta_of_switch_0.parser_error;
            sm.priority = meta_of_switch_0.priority;
        }
        apply {
            sm.egress_spec = 9w1;
            drop();
        }
    }
  after: |-
    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.meta_of_switch") standard_metadata_t meta_of_switch_0;
        @name(".In.drop") action drop() {
            meta_of_switch_0.ingress_port = sm.ingress_port;
            meta_of_switch_0.egress_spec = 9w1;
            meta_of_switch_0.egress_port = sm.egress_port;
            meta_of_switch_0.instance_type = sm.instance_type;
            meta_of_switch_0.packet_length = sm.packet_length;
            meta_of_switch_0.enq_timestamp = sm.enq_timestamp;
            meta_of_switch_0.enq_qdepth = sm.enq_qdepth;
            meta_of_switch_0.deq_timedelta = sm.deq_timedelta;
            meta_of_switch_0.deq_qdepth = sm.deq_qdepth;
            meta_of_switch_0.ingress_global_timestamp = sm.ingress_global_timestamp;
            meta_of_switch_0.egress_global_timestamp = sm.egress_global_timestamp;
            meta_of_switch_0.mcast_grp = sm.mcast_grp;
            meta_of_switch_0.egress_rid = sm.egress_rid;
            meta_of_switch_0.checksum_error = sm.checksum_error;
            meta_of_switch_0.parser_error = sm.parser_error;
            meta_of_switch_0.priority = sm.priority;
            mark_to_drop(meta_of_switch_0);
            sm.ingress_port = meta_of_switch_0.ingress_port;
            ;
            sm.egress_port = meta_of_switch_0.egress_port;
            sm.instance_type = meta_of_switch_0.instance_type;
            sm.packet_length = meta_of_switch_0.packet_length;
            sm.enq_timestamp = meta_of_switch_0.enq_timestamp;
            sm.enq_qdepth = meta_of_switch_0.enq_qdepth;
            sm.deq_timedelta = meta_of_switch_0.deq_timedelta;
            sm.deq_qdepth = meta_of_switch_0.deq_qdepth;
            sm.ingress_global_timestamp = meta_of_switch_0.ingress_global_timestamp;
            sm.egress_global_timestamp = meta_of_switch_0.egress_global_timestamp;
            sm.mcast_grp = meta_of_switch_0.mcast_grp;
            sm.egress_rid = meta_of_switch_0.egress_rid;
            sm.checksum_error = meta_of_switch_0.checksum_error;
            sm.parser_error = meta_of_switch_0.parser_error;
            sm.priority = meta_of_switch_0.priority;
        }
        apply {
            sm.egress_spec = 9w1;
            drop();
        }
    }
notes: '`checkParametersForMap`, in midend/global_copyprop.cpp, forgets what is known under the names
  of the parameters of the callee, and not under those of the arguments. So the copy-out of `egress_spec`
  is removed, and the packet is not dropped. p4c-bm2-ss does not run this pass.'
origin: generated
