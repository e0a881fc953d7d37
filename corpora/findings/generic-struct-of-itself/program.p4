struct Box<T> { }

action c() {
    Box<Box<bool>> x;
}
