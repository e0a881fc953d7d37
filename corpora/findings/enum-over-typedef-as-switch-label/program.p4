typedef bit<8> T1;
enum T1 E { R = 1 }
header H4 { T1 a7; }
struct S2 { H4 arg; }

action Out(S2 hdr) {
    switch (hdr.arg.a7) {
        E.R:
    }
}
