# p4c's front end and mid end as a target: p4test compiles a program and prints the result as P4,
# and the reference plays the switch. A wrong packet is then the fault of one of p4c's passes.
version: 1
profile: full

compile: p4test --std {std} {flags} --top4 MidEndLast --dump . {program}
run: [sh, -c, 'exec p4conform run --undefined zero *MidEndLast*.p4 {script}']

versions:
  p4test: p4test --version
  p4conform: p4conform --version

unsupported:
  - 'Unimplemented compiler support'
  - 'on this target'
  - 'p4conform: (unsupported|inconclusive)'
