switches:
  s0: {program: a.p4, entries: e.stf}
  s1: {program: a.p4, entries: e.stf}
  s2: {program: a.p4, entries: e.stf}
  s3: {program: a.p4, entries: e.stf}
  s4: {program: a.p4, entries: e.stf}
  s5: {program: a.p4, entries: e.stf}
  s6: {program: a.p4, entries: e.stf}
  s7: {program: a.p4, entries: e.stf}
  s8: {program: a.p4, entries: e.stf}
  s9: {program: a.p4, entries: e.stf}
  s10: {program: a.p4, entries: e.stf}
  s11: {program: a.p4, entries: e.stf}
links:
  - [s0:1, s1:0]
  - [s1:1, s2:0]
  - [s2:1, s3:0]
  - [s3:1, s4:0]
  - [s4:1, s5:0]
  - [s5:1, s6:0]
  - [s6:1, s7:0]
  - [s7:1, s8:0]
  - [s8:1, s9:0]
  - [s9:1, s10:0]
  - [s10:1, s11:0]
