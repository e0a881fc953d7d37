run: p4conform verify a.p4 --check determinism --entries e.stf
want: refuted
