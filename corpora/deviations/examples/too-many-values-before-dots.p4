struct T { }

action a() {
    T x = { 1, ... };
}
