run: p4conform verify a.p4 --entries e.stf --property 'out.data.a == 0'
want: inconclusive
