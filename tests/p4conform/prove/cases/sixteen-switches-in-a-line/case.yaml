run: p4conform network net.yaml --isolated s0:0 s15:1
want: refuted
