run: p4conform equiv a.p4 b.p4 --mapping m.yaml
want: exit 2
