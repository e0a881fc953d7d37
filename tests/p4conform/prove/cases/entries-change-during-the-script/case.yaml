run: p4conform verify program.p4 --check assertions --entries program.stf
want: refuted
