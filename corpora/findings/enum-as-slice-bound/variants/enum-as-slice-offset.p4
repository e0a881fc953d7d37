enum bit E { A = 1 }
extern E next();

action c() {
    bit y = 8w1[next() +: 1];
}
