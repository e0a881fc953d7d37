enum bit<8> E { A = 1 }

control c() {
    apply {
        bit<8> x;
        x += E.A;
    }
}

control Block();
package Top(Block b);
Top(c()) main;
