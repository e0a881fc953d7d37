run: p4conform verify a.p4 --check bounds
want: refuted
