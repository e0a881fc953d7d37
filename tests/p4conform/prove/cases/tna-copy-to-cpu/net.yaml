switches:
  s: {program: a.p4}
links: []
