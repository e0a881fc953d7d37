header H1 { }

H1[true] fn(H1[1] v) {
    return v;
}
