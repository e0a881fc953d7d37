control c() { apply { } }
typedef c T;
control Block();
package Top(Block b);
Top(T()) main;
