action c() {
    bool b = true == {#};
}
