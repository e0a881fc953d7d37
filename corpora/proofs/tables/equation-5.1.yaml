# The relation as Doenges's thesis prints it. It is too weak, and `equiv` refutes it: where only
# `second` counts, `all` may agree with `first` and not count.
version: 1
relations:
  - "!(b.first(x).count && b.second(x).count)"
  - a.all(x).count == b.first(x).count || a.all(x).count == b.second(x).count
