run: p4conform verify a.p4 --check assertions --entries e.stf
want: unsupported
