run: p4conform network n.yaml --isolated s:0 t:2
want: refuted
