action c() {
    const int SIZE = {}.minSizeInBits();
}
