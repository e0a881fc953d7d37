run: p4conform equiv a.p4 b.p4
want: refuted
