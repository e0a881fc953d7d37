run: p4conform equiv program.p4 program.p4
want: proved
