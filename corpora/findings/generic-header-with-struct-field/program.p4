struct S { }
header H<T> { T a; S b; }
