run: p4conform network net.yaml --isolated hub:0 s1:1
want: refuted
