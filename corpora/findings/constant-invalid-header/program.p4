header H { }

action c() {
    const H NONE = {#};
}
