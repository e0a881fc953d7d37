run: p4conform network net.yaml --isolated s:0 s:64
want: inconclusive
