enum bit<1> E { A = 1 }

control c(inout bit<1> x) {
    apply {
        x = x[(E)0:0];
    }
}

control Block(inout bit<1> x);
package Top(Block b);
Top(c()) main;
