version: 1
switches:
  s: {program: a.p4}
  t: {program: b.p4}
links:
  - [s:1, t:0]
