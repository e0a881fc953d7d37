header H { }

control c() {
    apply {
        H[1] x;
        x.push_front(0);
    }
}

control Block();
package Top(Block b);
Top(c()) main;
