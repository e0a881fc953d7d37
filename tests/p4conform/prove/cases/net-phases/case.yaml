run: p4conform network net.yaml --isolated s0:0 s11:2
want: proved
