run: p4conform network net.yaml --isolated fw:0 fw:2
want: refuted
