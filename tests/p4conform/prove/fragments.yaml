# What test_one_change.py makes programs of. «x¦y» is a choice, and a change takes another of one.
# A fragment has declarations (`local`, `top`), statements (`do`, `egress`, `deparser`), and
# `commands` for a control plane. F is any field of the packet, N a small number, and ID a name
# that is the fragment's own.
frames:
  v1model: |
    #include <core.p4>
    #include <v1model.p4>
    $types
    parser P(packet_in p, out H h, inout M m, inout standard_metadata_t sm) { $parser }
    control C(inout H h, inout M m) { apply { } }
    control I(inout H h, inout M m, inout standard_metadata_t sm) {
        $local
        apply { if (sm.parser_error != error.NoError) { mark_to_drop(sm); return; } sm.egress_spec = 1; $do }
    }
    control E(inout H h, inout M m, inout standard_metadata_t sm) { apply { $egress } }
    control D(packet_out p, in H h) { apply { p.emit(h); } }
    V1Switch(P(), C(), I(), E(), C(), D()) main;
  psa: |
    #include <core.p4>
    #include <bmv2/psa.p4>
    $types
    parser P(packet_in p, out H h, inout M m, in psa_ingress_parser_input_metadata_t i, in Z a, in Z b) { $parser }
    control I(inout H h, inout M m, in psa_ingress_input_metadata_t i, inout psa_ingress_output_metadata_t o) {
        $local
        apply { if (i.parser_error != error.NoError) { return; } send_to_port(o, (PortId_t) 1); $do }
    }
    control D(packet_out p, out Z a, out Z b, out Z c, inout H h, in M m, in psa_ingress_output_metadata_t o) {
        Digest<bit<8>>() told;
        apply { if (!o.drop) { $deparser } p.emit(h); }
    }
    parser EP(packet_in p, out H h, inout M m, in psa_egress_parser_input_metadata_t i, in Z a, in Z b, in Z c) {
        state start { p.extract(h.d); transition accept; }
    }
    control E(inout H h, inout M m, in psa_egress_input_metadata_t i, inout psa_egress_output_metadata_t o) {
        apply { $egress }
    }
    control ED(packet_out p, out Z a, out Z b, inout H h, in M m, in psa_egress_output_metadata_t o,
               in psa_egress_deparser_input_metadata_t d) { apply { p.emit(h); } }
    PSA_Switch(IngressPipeline(P(), I(), D()), PacketReplicationEngine(),
               EgressPipeline(EP(), E(), ED()), BufferingQueueingEngine()) main;
  pna: |
    #include <core.p4>
    #include <pna.p4>
    $types
    parser P(packet_in p, out H h, inout M m, in pna_main_parser_input_metadata_t i) { $parser }
    control Pre(in H h, inout M m, in pna_pre_input_metadata_t i, inout pna_pre_output_metadata_t o) { apply { } }
    control I(inout H h, inout M m, in pna_main_input_metadata_t i, inout pna_main_output_metadata_t o) {
        $local
        apply { if (i.parser_error != error.NoError) { drop_packet(); return; } send_to_port((PortId_t) 1); $do }
    }
    control D(packet_out p, in H h, in M m, in pna_main_output_metadata_t o) { apply { p.emit(h); } }
    PNA_NIC(P(), Pre(), I(), D()) main;
  tna: |
    #include <core.p4>
    #include <tna.p4>
    $types
    parser Rest(packet_in p, out H h) { $parser }
    parser P(packet_in p, out H h, out M m, out ingress_intrinsic_metadata_t i) {
        state start { p.extract(i); p.advance(64); Rest.apply(p, h); transition accept; }
    }
    control I(inout H h, inout M m, in ingress_intrinsic_metadata_t i,
              in ingress_intrinsic_metadata_from_parser_t from_parser,
              inout ingress_intrinsic_metadata_for_deparser_t o, inout ingress_intrinsic_metadata_for_tm_t tm) {
        $local
        apply { tm.ucast_egress_port = 1; $do }
    }
    control D(packet_out p, inout H h, in M m, in ingress_intrinsic_metadata_for_deparser_t o) {
        Digest<bit<8>>() told;
        apply { $deparser p.emit(h); }
    }
    parser EP(packet_in p, out H h, out M m, out egress_intrinsic_metadata_t i) {
        state start { p.extract(i); p.extract(h.d); transition accept; }
    }
    control E(inout H h, inout M m, in egress_intrinsic_metadata_t i,
              in egress_intrinsic_metadata_from_parser_t from_parser,
              inout egress_intrinsic_metadata_for_deparser_t o,
              inout egress_intrinsic_metadata_for_output_port_t for_port) { apply { $egress } }
    control ED(packet_out p, inout H h, in M m, in egress_intrinsic_metadata_for_deparser_t o) { apply { p.emit(h); } }
    Switch(Pipeline(P(), I(), D(), EP(), E(), ED())) main;
  ubpf: |
    #include <core.p4>
    #include <ubpf_model.p4>
    $types
    parser P(packet_in p, out H h, inout M m, inout standard_metadata sm) { $parser }
    control I(inout H h, inout M m, inout standard_metadata sm) { $local apply { sm.output_port = 1; $do } }
    control D(packet_out p, in H h) { apply { p.emit(h); } }
    ubpf(P(), I(), D()) main;
  xdp: |
    #include <core.p4>
    #include <xdp_model.p4>
    $types
    parser P(packet_in p, out H h) { $parser }
    control I(inout H h, in xdp_input i, out xdp_output o) {
        $local
        apply { o.output_action = xdp_action.XDP_REDIRECT; o.output_port = 1; $do }
    }
    control D(in H h, packet_out p) { apply { p.emit(h); } }
    xdp(P(), I(), D()) main;

types: |
  header D4 { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }
  header X { bit<8> v; }
  struct H { D4 d; X x; }
  struct M { bit<8> m; }
  struct Z { }
  struct Learned { bit<8> v; }
  $top
parser: |
  state start { p.extract(h.d); transition select(F) { «1¦2¦1 &&& 1¦1 .. 2»: more; default: accept; } }
  state more { p.extract(h.x); h.d.d = «h.x.v¦h.d.d¦h.x.v + 0»; transition accept; }

fragments:
  - for: v1model psa pna tna ubpf xdp
    do: if (F «==¦<¦!=» N) { F = F «+¦-¦^» N; } «¦else { }¦else { F = N; }»
  - for: v1model psa pna tna ubpf xdp
    local: |
      action set_ID(bit<«8¦8¦9»> v) { F = (bit<8>) v«¦ + 0¦ + 1»; }
      action one_ID() { F = N; }
      table t_ID {
          key = { «F¦(bit<9>) h.d.a» : «exact¦lpm¦ternary¦range¦optional» @name("k"); «¦¦h.d.d : exact @name("j");» }
          actions = { set_ID; «one_ID;¦one_ID;¦¦@defaultonly one_ID;» NoAction; }
          «¦¦const» default_action = «NoAction¦set_ID(1)¦set_ID(2)»;
          size = «64¦128»;
      }
    do: «t_ID.apply();¦if (t_ID.apply().hit) { h.d.c = 3; }¦if (!t_ID.apply().miss) { h.d.c = 3; }»
    commands: &entries
      - add t_ID «1¦15¦25» k:«0¦1¦2¦3¦0x0*¦2&&&2¦1->2¦300» «set_ID(v:N)¦set_ID(v:N)¦one_ID()¦set_ID(v:300)»
      - add t_ID «1¦15¦25» k:N j:N set_ID(v:N)
      - setdefault t_ID «set_ID(v:N)¦one_ID()»
      - remove t_ID k:«1¦2»
  - for: v1model psa pna
    local: |
      action set_ID(bit<8> v) { F = v; }
      action one_ID() { h.d.b = 9; }
      table t_ID {
          key = { F : ternary @name("k"); }
          actions = { set_ID; one_ID; }
          «¦¦largest_priority_wins = false;»
          entries = {
              «¦const» priority = «10¦20¦30» : «1¦1 &&& 1¦3» : set_ID(N);
              priority = «20¦21» : «2 &&& 2¦2» : «one_ID()¦set_ID(7)»;
          }
      }
    do: t_ID.apply();
    commands: *entries
  - for: v1model psa pna tna
    local: |
      action set_ID(bit<8> v) { F = v; }
      action one_ID() { h.d.b = 9; }
      table t_ID {
          key = { F : exact @name("k"); }
          actions = { set_ID; one_ID; }
          «const¦const¦» entries = { «1¦3» : set_ID(N); «2 : one_ID();¦2 : set_ID(9);¦» }
      }
    do: t_ID.apply();
    commands: *entries

  - for: v1model
    local: register<bit<8>>(«4¦4¦2¦8») r_ID;
    do: |
      r_ID.read(m.m, (bit<32>) «F¦F & 1¦0» & 1);
      if (m.m «==¦>¦>=» N) { «F = m.m;¦sm.egress_spec = 2;¦mark_to_drop(sm);» }
      «r_ID.write(N & 1, m.m + 1);¦r_ID.write(N & 1, m.m |+| 1);¦if (F == 3) { r_ID.write(0, N); }¦¦if (m.m < 2) { r_ID.write(0, m.m + 1); }»
    commands: &registers ["register_write r_ID «0¦0¦1¦3¦5» N", register_reset r_ID]
  - for: v1model
    local: register<bit<8>>(2) r_ID; bit<8> v_ID; bit<8> w_ID;
    do: |
      r_ID.read(v_ID, 0); r_ID.read(w_ID, 1);
      if (v_ID «!=¦>¦<» w_ID) { m.m = 7; «sm.egress_spec = 2;¦F = N;» }
      if (F != N) { r_ID.write(0, v_ID + «1¦1¦2»); } else { r_ID.write(0, «v_ID + 1¦w_ID + 1¦v_ID»); }
      r_ID.write(1, w_ID «+¦+¦-¦|+|» 1);
    commands: *registers
  - for: v1model
    local: counter(«4¦4¦2», CounterType.«packets¦bytes») c_ID;
    do: if (F != N) { «c_ID.count((bit<32>) F & 1);¦c_ID.count(1);¦» }
  - for: v1model
    local: |
      direct_counter(CounterType.packets) c_ID;
      action set_ID(bit<8> v) { }
      action one_ID() { }
      table t_ID { key = { F : exact @name("k"); } actions = { set_ID; one_ID; } «counters = c_ID;¦counters = c_ID;¦» }
    do: if (F != N) { t_ID.apply(); }
    commands: *entries
  - for: v1model
    local: |
      action set_ID(bit<8> v) { h.d.c = v; }
      action one_ID() { }
      table t_ID {
          key = { h.d.a : exact @name("k"); F : selector; }
          actions = { set_ID; one_ID; }
          implementation = action_selector(HashAlgorithm.crc16, 16, 4);
      }
    do: t_ID.apply();
    commands: ["add t_ID k:«0¦1» set_ID(v:N)"]
  - for: v1model
    local: meter(4, MeterType.packets) e_ID;
    do: e_ID.execute_meter(«0¦1¦(bit<32>) h.d.a & 3», m.m); if (m.m «== 0¦== 2¦!= 0¦> 0¦== 1») { mark_to_drop(sm); }
    commands: &meters ["meter_array_set_rates e_ID 0.5:1 1.0:1"]
  - for: v1model
    local: |
      direct_meter<bit<8>>(MeterType.packets) e_ID; action set_ID(bit<8> v) { e_ID.read(m.m); } action one_ID() { }
      table t_ID { key = { h.d.a : exact @name("k"); } actions = { set_ID; one_ID; } meters = e_ID; }
    do: m.m = 0; t_ID.apply(); if (m.m «== 1¦== 2¦> 1») { h.d.c = 7; }
    commands: ["add t_ID k:N set_ID(v:0)", "meter_array_set_rates e_ID 0.5:1 1.0:1"]
  - for: v1model
    do: random(m.m, 0, «3¦7»); if (m.m «< 2¦>= 2¦<= 1») { F = «m.m¦N»; }
  - for: v1model
    do: hash(F, HashAlgorithm.«crc16¦crc32¦xor16¦random», 8w«0¦1», { F, h.d.d }, 16w«4¦256»);
  - for: v1model
    do: if (F == N) { «digest<bit<8>>(«1¦2», F);¦log_msg("seen {}", { F });¦» }
  - for: v1model
    do: if (sm.ingress_global_timestamp «> 1000¦<= 1000¦>= 1001») { sm.egress_spec = 2; }
  - for: v1model
    egress: if (sm.«enq_qdepth¦deq_qdepth¦deq_timedelta¦enq_timestamp¦egress_global_timestamp»[0:0] == «0¦1») { F = N; }
  - for: v1model
    do: if (F == N) { «sm.mcast_grp = «1¦2»;¦clone(CloneType.I2E, «1¦2»);¦truncate(«3¦4»);¦sm.priority = «1¦2»;» }
    commands: ["mc_mgrp_create 1\nmc_node_create 0 2 3\nmc_node_associate 1 0", "mirroring_add «1¦2» «2¦3»"]

  - for: psa pna
    local: Register<bit<8>, bit<8>>(«4¦2»«, 0¦, 0¦, 1¦») r_ID;
    do: m.m = r_ID.read(«F¦0» & 1); if (m.m == N) { F = 9; } «r_ID.write(0, m.m + 1);¦if (F == 3) { r_ID.write(1, N); }¦»
    commands: *registers
  - for: psa
    local: Counter<bit<32>, bit<8>>(«4¦2», PSA_CounterType_t.«PACKETS¦BYTES») c_ID;
    do: c_ID.count(«F¦1» & 1);
  - for: psa
    local: Meter<bit<8>>(4, PSA_MeterType_t.PACKETS) e_ID;
    do: if (e_ID.execute(«0¦1») «==¦!=» PSA_MeterColor_t.«RED¦GREEN¦YELLOW») { ingress_drop(o); }
    commands: *meters
  - for: psa pna
    local: Random<bit<8>>(0, «3¦7») n_ID;
    do: if (n_ID.read() «< 2¦>= 2¦<= 1») { F = N; }
  - for: psa
    local: Hash<bit<8>>(PSA_HashAlgorithm_t.«CRC16¦CRC32¦TARGET_DEFAULT¦CRC16_CUSTOM») x_ID; InternetChecksum() s_ID;
    do: F = x_ID.get_hash({ F, h.d.d }); s_ID.«add¦subtract»({ h.d.a, h.d.b }); F = s_ID.get()[7:0];
  - for: psa
    deparser: if (F == N) { «told.pack(F);¦» }
  - for: psa
    do: if ((bit<64>) i.ingress_timestamp «> 1000¦<= 1000¦>= 1001») { o.class_of_service = (ClassOfService_t) «1¦2»; F = N; }
    egress: if (((bit<64>) i.egress_timestamp)[0:0] == «0¦1») { F = N; }

  - for: pna
    local: |
      action set_ID(bit<8> v) { h.d.c = v; «restart_expire_timer();¦¦set_entry_expire_time((ExpireTimeProfileId_t) 1);» }
      action learn_ID() { if (F != N) { add_entry<Learned>("set_ID", { «F¦8w1¦8w2» }, (ExpireTimeProfileId_t) «0¦1»); } }
      table t_ID {
          key = { F : exact @name("k"); }
          actions = { @tableonly set_ID; @defaultonly learn_ID; }
          add_on_miss = true; «¦¦size = 1;¦size = 2;»
          const default_action = learn_ID;
      }
    do: t_ID.apply(); «¦h.d.a = h.d.b; t_ID.apply();»
    commands: ["add t_ID k:N set_ID(v:N)"]
  - for: pna
    do: |
      if («is_host_port(i.input_port)¦!is_net_port(i.input_port)¦is_net_port(i.input_port)¦i.direction == PNA_Direction_t.NET_TO_HOST») {
          «F = N;¦o.class_of_service = (ClassOfService_t) 1;¦F = (bit<8>) (bit<32>) allocate_flow_id();»
      }

  - for: tna
    local: |
      Register<bit<8>, bit<8>>(«4¦2», «0¦1») r_ID;
      RegisterParam<bit<8>>(«1¦2») k_ID;
      RegisterAction<bit<8>, bit<8>, bit<8>>(r_ID) a_ID = {
          void apply(inout bit<8> cell, out bit<8> old) { old = cell; cell = cell «+¦|+|¦^» «1¦k_ID.read()»; }
      };
    do: F = «a_ID.execute(F & 1)¦a_ID.execute(0)¦a_ID.execute_log()»;
    commands: *registers
  - for: tna
    local: |
      DirectRegister<bit<8>>(«0¦1») r_ID;
      DirectRegisterAction<bit<8>, bit<8>>(r_ID) a_ID = {
          void apply(inout bit<8> cell, out bit<8> old) { old = cell; cell = cell + «1¦2»; }
      };
      action set_ID(bit<8> v) { F = a_ID.execute(); }
      table t_ID { key = { F : exact @name("k"); } actions = { set_ID; @defaultonly NoAction; } const default_action = NoAction; registers = r_ID; }
    do: t_ID.apply();
    commands: ["add t_ID k:N set_ID(v:0)"]
  - for: tna
    local: Counter<bit<32>, bit<8>>(4, CounterType_t.«PACKETS¦BYTES») c_ID; Meter<bit<8>>(4, MeterType_t.PACKETS) e_ID;
    do: c_ID.count(«F¦1» & 1); if (e_ID.execute(«0¦1») == «0¦1¦3») { o.drop_ctl = 1; }
    commands: *meters
  - for: tna
    local: Lpf<bit<8>, bit<8>>(4) l_ID; Wred<bit<8>, bit<8>>(4, «1¦2», 0) w_ID; Random<bit<8>>() n_ID;
    do: F = «l_ID.execute(F, N)¦w_ID.execute(F, 0)¦n_ID.get()¦n_ID.get() ^ 1¦min(F, 8w2)¦max(F, 8w2)»;
  - for: tna
    local: Hash<bit<8>>(HashAlgorithm_t.«CRC8¦CRC16¦RANDOM¦IDENTITY») x_ID; MathUnit<bit<8>>(MathOp_t.«MUL¦SQR», «1¦2») u_ID;
    do: F = x_ID.get({ F }); F = u_ID.execute(F);
  - for: tna
    do: if (F == N) { «o.digest_type = 1;¦tm.qid = N;¦tm.copy_to_cpu = 1;¦tm.bypass_egress = 1;¦» }
    deparser: if (o.digest_type == 1) { told.pack(F); }
  - for: tna
    do: if («i.ingress_mac_tstamp¦from_parser.global_tstamp» «> 1000¦<= 1000¦>= 1001») { F = N; }
    egress: if (i.«enq_qdepth¦deq_qdepth¦enq_tstamp»[0:0] == «0¦1») { F = N; }

  - for: ubpf
    local: Register<bit<8>, bit<8>>(«4¦2») r_ID; bit<32> w_ID;
    do: r_ID.write(F & 1, F); hash(w_ID, HashAlgorithm.lookup3, { F }); F = w_ID[7:0];
  - for: ubpf
    do: if (ubpf_time_get_ns() «> 1000¦<= 1000¦>= 1001») { «mark_to_drop();¦mark_to_pass();¦sm.output_port = 2;» }
  - for: xdp
    local: CounterArray(4, true) c_ID;
    do: c_ID.increment((bit<32>) «F¦1»); if (BPF_KTIME_GET_NS() «> 1000¦<= 1000») { «BPF_PERF_EVENT_OUTPUT();¦F = N;¦» }
  - for: xdp
    do: if (F == N) { o.output_action = xdp_action.«XDP_PASS¦XDP_TX¦XDP_DROP¦XDP_REDIRECT»; }

# Statements that `verify` is asked about, after the fragments.
claims:
  - assert(«m.m¦F» «!=¦<=¦!=» «N¦7¦9»);
  - assert(F != N || F != «N¦7¦9»);
  - if (F == «N¦9») { h.x.v = 1; }
  - if (h.x.isValid() || m.m == 7) { h.x.v = 1; }
