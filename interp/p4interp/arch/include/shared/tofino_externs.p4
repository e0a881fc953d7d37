// The externs of both Tofino chips.
match_kind { range, selector, atcam_partition_index }
enum HashAlgorithm_t { IDENTITY, RANDOM, XOR8, XOR16, XOR32, CRC8, CRC16, CRC32, CRC64, CUSTOM }
enum CounterType_t { PACKETS, BYTES, PACKETS_AND_BYTES }
enum MeterType_t { PACKETS, BYTES }
enum bit<8> MeterColor_t { GREEN = 0, YELLOW = 1, RED = 3 }
enum SelectorMode_t { FAIR, RESILIENT }
enum MathOp_t { MUL, SQR, SQRT, DIV, RSQR, RSQRT }

extern T min<T>(in T t1, in T t2);
extern T max<T>(in T t1, in T t2);
extern bit<32> sizeInBits<H>(in H h);
extern bit<32> sizeInBytes<H>(in H h);
extern void invalidate<T>(in T field);
extern bool is_validated<T>(in T field);
extern T port_metadata_unpack<T>(packet_in pkt);

#ifdef _TOFINO2_P4_BASE_
#define __ACCOUNTING , @optional bool true_egress_accounting
#define __CLEAR void clear(in T value, @optional in T busy);
match_kind { dleft_hash }
extern void funnel_shift_right<T>(out T dst, in T src1, in T src2, int shift_amount);
extern IdleTimeout { IdleTimeout(); }
extern Pktgen { Pktgen(); void emit<T>(in T hdr); }
#else
#define __ACCOUNTING
#define __CLEAR
extern void funnel_shift_right<T>(inout T dst, in T src1, in T src2, int shift_amount);
#endif

// In parsers and deparsers.
extern Checksum {
    Checksum();
    void add<T>(in T data);
    void subtract<T>(in T data);
    void subtract_all_and_deposit<T>(out T residual);
    bool verify();
    bit<16> get();
    bit<16> update<T>(in T data, @optional in bool zeros_as_ones);
}
extern ParserCounter {
    ParserCounter();
    void set<T>(in T value);
#ifdef _TOFINO2_P4_BASE_
    void set<T>(in T field, in bit<8> max, in bit<8> rotate, in bit<8> mask, in bit<8> add);
    void push<T>(in T value, @optional bool update_with_top);
    void push<T>(in T field, in bit<8> max, in bit<8> rotate, in bit<8> mask, in bit<8> add,
                 @optional bool update_with_top);
    void pop();
#else
    void set<T>(in T field, in bit<8> max, in bit<8> rotate, in bit<3> mask, in bit<8> add);
#endif
    void increment(in bit<8> value);
    void decrement(in bit<8> value);
    bool is_zero();
    bool is_negative();
}
extern ParserPriority { ParserPriority(); void set(in bit<3> prio); }
extern Mirror {
    Mirror();
    Mirror(MirrorType_t mirror_type);
    void emit(in MirrorId_t session_id);
    void emit<T>(in MirrorId_t session_id, in T hdr);
}
extern Resubmit {
    Resubmit();
    Resubmit(ResubmitType_t resubmit_type);
    void emit();
    void emit<T>(in T hdr);
}
extern Digest<T> { Digest(); Digest(DigestType_t digest_type); void pack(in T data); }

// Hashes and random numbers.
extern CRCPolynomial<T> { CRCPolynomial(T coeff, bool reversed, bool msb, bool extended, T init, T xor); }
extern Hash<W> {
    Hash(HashAlgorithm_t algo);
    Hash(HashAlgorithm_t algo, CRCPolynomial<_> poly);
    W get<D>(in D data);
}
extern Random<W> { Random(); W get(); }

// Counters, meters and filters.
extern Counter<W, I> {
    Counter(bit<32> size, CounterType_t type __ACCOUNTING);
    void count(in I index, @optional in bit<32> adjust_byte_count);
}
extern DirectCounter<W> {
    DirectCounter(CounterType_t type __ACCOUNTING);
    void count(@optional in bit<32> adjust_byte_count);
}
extern Meter<I> {
    Meter(bit<32> size, MeterType_t type __ACCOUNTING);
    Meter(bit<32> size, MeterType_t type, bit<8> red, bit<8> yellow, bit<8> green __ACCOUNTING);
    bit<8> execute(in I index, in MeterColor_t color, @optional in bit<32> adjust_byte_count);
    bit<8> execute(in I index, @optional in bit<32> adjust_byte_count);
}
extern DirectMeter {
    DirectMeter(MeterType_t type __ACCOUNTING);
    DirectMeter(MeterType_t type, bit<8> red, bit<8> yellow, bit<8> green __ACCOUNTING);
    bit<8> execute(in MeterColor_t color, @optional in bit<32> adjust_byte_count);
    bit<8> execute(@optional in bit<32> adjust_byte_count);
}
extern Lpf<T, I> { Lpf(bit<32> size); T execute(in T val, in I index); }
extern DirectLpf<T> { DirectLpf(); T execute(in T val); }
extern Wred<T, I> {
    Wred(bit<32> size, bit<8> drop_value, bit<8> no_drop_value);
    bit<8> execute(in T val, in I index);
}
extern DirectWred<T> { DirectWred(bit<8> drop_value, bit<8> no_drop_value); bit<8> execute(in T val); }

// Registers.
extern Register<T, I> {
    Register(bit<32> size);
    Register(bit<32> size, T initial_value);
    T read(in I index);
    T write(in I index, in T value);
    __CLEAR
}
extern DirectRegister<T> {
    DirectRegister();
    DirectRegister(T initial_value);
    T read();
    T write(in T value);
    __CLEAR
}
extern RegisterParam<T> { RegisterParam(T initial_value); T read(); }
extern MathUnit<T> {
    MathUnit(MathOp_t op, int factor);
    MathUnit(MathOp_t op, int A, int B);
    MathUnit(bool invert, int<2> shift, int<6> scale,
             tuple<bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>,
                   bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>, bit<8>> data);
    T execute(in T x);
}
#ifndef _TOFINO2_P4_BASE_
extern RegisterAction<T, I, U> {
    RegisterAction(Register<_, _> reg);
    U execute(in I index);
    U execute_log();
    U predicate(@optional in bool cmplo, @optional in bool cmphi);
    @synchronous(execute, execute_log) abstract void apply(inout T value, @optional out U rv);
}
extern DirectRegisterAction<T, U> {
    DirectRegisterAction(DirectRegister<T> reg);
    U execute();
    U predicate(@optional in bool cmplo, @optional in bool cmphi);
    @synchronous(execute) abstract void apply(inout T value, @optional out U rv);
}
#endif

// Attached to tables.
extern ActionProfile { ActionProfile(bit<32> size); }
extern ActionSelector {
    ActionSelector(bit<32> size, Hash<_> hash, SelectorMode_t mode);
    ActionSelector(bit<32> size, Hash<_> hash, SelectorMode_t mode, Register<bit<1>, _> reg);
    ActionSelector(ActionProfile action_profile, Hash<_> hash, SelectorMode_t mode,
                   bit<32> max_group_size, bit<32> num_groups);
    ActionSelector(ActionProfile action_profile, Hash<_> hash, SelectorMode_t mode,
                   Register<bit<1>, _> reg, bit<32> max_group_size, bit<32> num_groups);
}
extern SelectorAction {
    SelectorAction(ActionSelector sel);
    bit<1> execute(@optional in bit<32> index);
    @synchronous(execute) abstract void apply(inout bit<1> value, @optional out bit<1> rv);
}
extern Atcam { Atcam(@optional bit<32> number_partitions); }
extern Alpm {
    Alpm(@optional bit<32> number_partitions, @optional bit<32> subtrees_per_partition,
         @optional bit<32> atcam_subset_width, @optional bit<32> shift_granularity);
}
