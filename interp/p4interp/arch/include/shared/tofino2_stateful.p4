// The stateful actions of Tofino 2. Each family has one extern whose results share a type, and
// three whose two, three or four results have a type each.
#define __MORE @optional out U rv2, @optional out U rv3, @optional out U rv4
#define __OUT2 out U2 rv2
#define __OUT3 __OUT2, out U3 rv3
#define __OUT4 __OUT3, out U4 rv4

#define __COMPARISONS @optional in bool cmp0, @optional in bool cmp1, @optional in bool cmp2, @optional in bool cmp3
#define __OUTPUTS U address(@optional bit<1> subword); U predicate(__COMPARISONS);
#define __TYPED_OUTPUTS U address<U>(@optional bit<1> subword); U predicate<U>(__COMPARISONS);
#define __MIN_MAX \
    bit<8> min8<I>(in I val, in bit<16> mask, @optional out bit<4> index); \
    bit<8> max8<I>(in I val, in bit<16> mask, @optional out bit<4> index); \
    bit<16> min16<I>(in I val, in bit<8> mask, @optional out bit<3> index); \
    bit<16> max16<I>(in I val, in bit<8> mask, @optional out bit<3> index);
#define __MIN_MAX_THEN_ADD(W) \
    bit<8> min8(in bit<128> val, in bit<16> mask, @optional out bit<4> index, @optional in int<W> postmod); \
    bit<8> max8(in bit<128> val, in bit<16> mask, @optional out bit<4> index, @optional in int<W> postmod); \
    bit<16> min16(in bit<128> val, in bit<8> mask, @optional out bit<3> index, @optional in int<W> postmod); \
    bit<16> max16(in bit<128> val, in bit<8> mask, @optional out bit<3> index, @optional in int<W> postmod);

extern RegisterAction<T, H, U> {
    RegisterAction(Register<_, _> reg);
    U execute(@optional in H index, __MORE);
    U execute_log(__MORE);
    U enqueue(__MORE); U dequeue(__MORE); U push(__MORE); U pop(__MORE);
    void sweep(@optional in U busy);
    @synchronous(execute, execute_log, enqueue, dequeue, push, pop, sweep)
    abstract void apply(inout T value, @optional out U rv1, __MORE);
    @synchronous(enqueue, push) @optional
    abstract void overflow(@optional inout T value, @optional out U rv1, __MORE);
    @synchronous(dequeue, pop) @optional
    abstract void underflow(@optional inout T value, @optional out U rv1, __MORE);
    __OUTPUTS __MIN_MAX
}
#define __REGISTER_ACTION(N) \
    RegisterAction##N(Register<_, _> reg); \
    U1 execute(in H index, __OUT##N); \
    U1 execute_log(__OUT##N); \
    U1 enqueue(__OUT##N); U1 dequeue(__OUT##N); U1 push(__OUT##N); U1 pop(__OUT##N); \
    @synchronous(execute, execute_log, enqueue, dequeue, push, pop) \
    abstract void apply(inout T value, out U1 rv1, __OUT##N); \
    @synchronous(enqueue, push) @optional \
    abstract void overflow(@optional inout T value, out U1 rv1, __OUT##N); \
    @synchronous(dequeue, pop) @optional \
    abstract void underflow(@optional inout T value, out U1 rv1, __OUT##N); \
    __TYPED_OUTPUTS __MIN_MAX
extern RegisterAction2<T, H, U1, U2> { __REGISTER_ACTION(2) }
extern RegisterAction3<T, H, U1, U2, U3> { __REGISTER_ACTION(3) }
extern RegisterAction4<T, H, U1, U2, U3, U4> { __REGISTER_ACTION(4) }

extern DirectRegisterAction<T, U> {
    DirectRegisterAction(DirectRegister<T> reg);
    U execute(__MORE);
    @synchronous(execute) abstract void apply(inout T value, @optional out U rv, __MORE);
    __OUTPUTS __MIN_MAX
}
#define __DIRECT_ACTION(N) \
    DirectRegisterAction##N(DirectRegister<T> reg); \
    U1 execute(__OUT##N); \
    @synchronous(execute) abstract void apply(inout T value, out U1 rv1, __OUT##N); \
    __TYPED_OUTPUTS __MIN_MAX
extern DirectRegisterAction2<T, U1, U2> { __DIRECT_ACTION(2) }
extern DirectRegisterAction3<T, U1, U2, U3> { __DIRECT_ACTION(3) }
extern DirectRegisterAction4<T, U1, U2, U3, U4> { __DIRECT_ACTION(4) }

extern LearnAction<T, H, D, U> {
    LearnAction(Register<T, H> reg);
    U execute(in H index, __MORE);
    @synchronous(execute)
    abstract void apply(inout T value, in D digest, in bool learn, @optional out U rv1, __MORE);
    __OUTPUTS __MIN_MAX
}
#define __LEARN_ACTION(N) \
    LearnAction##N(Register<T, H> reg); \
    U1 execute(in H index, __OUT##N); \
    @synchronous(execute) \
    abstract void apply(inout T value, in D digest, in bool learn, out U1 rv1, __OUT##N); \
    __TYPED_OUTPUTS __MIN_MAX
extern LearnAction2<T, H, D, U1, U2> { __LEARN_ACTION(2) }
extern LearnAction3<T, H, D, U1, U2, U3> { __LEARN_ACTION(3) }
extern LearnAction4<T, H, D, U1, U2, U3, U4> { __LEARN_ACTION(4) }

extern MinMaxAction<T, H, U> {
    MinMaxAction(Register<T, _> reg);
    U execute(@optional in H index, __MORE);
    @synchronous(execute) abstract void apply(inout bit<128> value, @optional out U rv1, __MORE);
    __OUTPUTS __MIN_MAX_THEN_ADD(8)
}
#define __MIN_MAX_ACTION(N) \
    MinMaxAction##N(Register<T, _> reg); \
    U1 execute(@optional in H index, __OUT##N); \
    @synchronous(execute) abstract void apply(inout bit<128> value, out U1 rv1, __OUT##N); \
    __TYPED_OUTPUTS __MIN_MAX_THEN_ADD(9)
extern MinMaxAction2<T, H, U1, U2> { __MIN_MAX_ACTION(2) }
extern MinMaxAction3<T, H, U1, U2, U3> { __MIN_MAX_ACTION(3) }
extern MinMaxAction4<T, H, U1, U2, U3, U4> { __MIN_MAX_ACTION(4) }
