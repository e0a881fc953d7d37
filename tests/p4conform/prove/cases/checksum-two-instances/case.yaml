run: p4conform verify a.p4 --check header-validity
want: refuted
