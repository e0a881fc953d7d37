# Host 1 is on left:0, host 2 on right:1 and host 3 on right:2. `left` has no route to host 3.
version: 1
switches:
  left: {program: hop.p4, entries: left.stf}
  right: {program: hop.p4, entries: right.stf}
links:
  - [left:1, right:0]
