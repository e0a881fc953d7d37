extern E {
    E(list<void> p);
}

control c() { apply { } }
control Block();
package Top(Block b);
Top(c()) main;
