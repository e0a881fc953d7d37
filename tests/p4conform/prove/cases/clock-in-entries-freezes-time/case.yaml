run: p4conform verify program.p4 --check assertions --entries entries.stf
want: refuted
