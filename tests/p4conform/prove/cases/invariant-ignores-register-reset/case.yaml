run: p4conform verify program.p4 --check assertions --entries entries.stf --invariant 'r[0] == 5'
want: refuted
