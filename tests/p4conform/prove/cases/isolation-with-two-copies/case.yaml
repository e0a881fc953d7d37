run: p4conform network net.yaml --isolated hub:0 wall:3
want: refuted
