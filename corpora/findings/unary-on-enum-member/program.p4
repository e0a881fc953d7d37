enum bit<8> E { A = 1 }

action c() {
    bit<8> x = ~E.A;
}
