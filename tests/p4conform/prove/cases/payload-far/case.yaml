run: p4conform verify a.p4 --assume 'in.length == 303' --property 'out.d.a == 0xffff'
want: inconclusive
