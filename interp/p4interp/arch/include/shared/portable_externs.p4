// The externs of PSA and PNA. __ARCH(NAME) adds the prefix of the architecture, and the other
// macros say whose extensions are wanted.
enum __ARCH(CounterType_t) { PACKETS, BYTES, PACKETS_AND_BYTES }
enum __ARCH(MeterType_t) { PACKETS, BYTES }
enum __ARCH(MeterColor_t) { RED, GREEN, YELLOW }

extern Register<T, S> {
    Register(bit<32> size);
    Register(bit<32> size, T initial_value);
    @noSideEffects T read(in S index);
    void write(in S index, in T value);
}
extern Random<T> { Random(T min, T max); T read(); }
extern Digest<T> { Digest(); void pack(in T data); }
extern ActionProfile { ActionProfile(bit<32> size); }
extern ActionSelector { ActionSelector(__ARCH(HashAlgorithm_t) algo, bit<32> size, bit<32> outputWidth); }

extern Hash<O> {
    Hash(__ARCH(HashAlgorithm_t) algo);
    @pure O get_hash<D>(in D data);
    @pure O get_hash<T, D>(in T base, in D data, in T max);
}
extern Checksum<W> {
    Checksum(__ARCH(HashAlgorithm_t) hash);
    void clear();
    void update<T>(in T data);
    @noSideEffects W get();
}
extern InternetChecksum {
    InternetChecksum();
    void clear();
    void add<T>(in T data);
    void subtract<T>(in T data);
    void set_state(in bit<16> checksum_state);
    @noSideEffects bit<16> get_state();
    @noSideEffects bit<16> get();
}

extern Counter<W, S> {
    Counter(bit<32> n_counters, __ARCH(CounterType_t) type);
#ifdef __OPTIONAL_LENGTHS
    void count(in S index, @optional in bit<32> increment);
#else
    void count(in S index);
#endif
#ifdef __DPDK_EXTERNS
    void count(in S index, in bit<32> pkt_len);
#endif
}
extern DirectCounter<W> {
    DirectCounter(__ARCH(CounterType_t) type);
#ifdef __OPTIONAL_LENGTHS
    void count(@optional in bit<32> increment);
#else
    void count();
#endif
#ifdef __DPDK_EXTERNS
    void count(in bit<32> pkt_len);
#endif
}

#define __COLOR __ARCH(MeterColor_t)
extern Meter<S> {
    Meter(bit<32> n_meters, __ARCH(MeterType_t) type);
    __COLOR execute(in S index, in __COLOR color);
    __COLOR execute(in S index);
#ifdef __DPDK_EXTERNS
    __COLOR dpdk_execute(in S index, in __COLOR color, in bit<32> pkt_len);
    __COLOR dpdk_execute(in S index, in bit<32> pkt_len);
#endif
}
extern DirectMeter {
    DirectMeter(__ARCH(MeterType_t) type);
#ifdef __OPTIONAL_LENGTHS
    __COLOR execute(in __COLOR color, @optional in bit<32> pkt_len);
    __COLOR execute(@optional in bit<32> pkt_len);
#else
    __COLOR execute(in __COLOR color);
    __COLOR execute();
#endif
#ifdef __DPDK_EXTERNS
    __COLOR dpdk_execute(in __COLOR color, in bit<32> pkt_len);
    __COLOR dpdk_execute(in bit<32> pkt_len);
#endif
}
