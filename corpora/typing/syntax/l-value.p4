// error: syntax.l-value
action a(inout bit<8> x) {
    x() = 1;
}
