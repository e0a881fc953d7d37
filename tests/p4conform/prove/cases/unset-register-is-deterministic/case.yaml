run: p4conform verify program.p4 --check determinism
want: refuted
