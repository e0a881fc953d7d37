run: p4conform equiv old.p4 new.p4 --std-a p4-14
want: proved
