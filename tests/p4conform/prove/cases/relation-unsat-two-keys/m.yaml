version: 1
relations:
  - a.t(x).f == b.u(y).f
  - a.t(x).f.q == b.u(y).f.q
  - a.t(1).f != a.t(2).f
