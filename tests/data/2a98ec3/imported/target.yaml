# Every key that a command target had.
version: 1
profile: full
compile: test -s {program}
run: [sh, -c, 'sed -n "s/^packet 0 \(.*\)/&\nexpect 0 \1/p" {script}']
versions:
  echo: echo 1.0
unsupported: ['Not yet implemented']
crashed: ['Compiler Bug']
compile-time: 30s
packet-time: 10s
memory-mb: 512
