run: p4conform equiv a.p4 c.p4
want: refuted
