run: p4conform equiv a.p4 b.p4 --relation 'a.m.e == b.m.e'
want: refuted
