header H<T> { }

action c() {
    H<bit> h;
    h.minSizeInBits();
}
