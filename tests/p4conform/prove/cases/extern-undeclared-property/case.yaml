run: p4conform verify a.p4 --property 'sent == 1'
want: unsupported
