run: p4conform verify program.p4 --check header-validity
want: proved
