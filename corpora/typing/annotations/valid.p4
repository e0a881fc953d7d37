// Predefined, structured and free-form annotations.
#include <core.p4>

@pkginfo(name = "example")
@Limits[low = 1, high = 2 * 4, strict = true]
@Tags["a", "b"]
struct Key {
    @match(ternary) bit<8> field;
}

control c() {
    @name("public" ++ "_name") @Free(any + [tokens] at all) @Free(again)
    action a() {}
    @hidden @noWarn("unused")
    table t {
        actions = { a; }
    }
    apply {
        t.apply();
    }
}

control Block();
package Top(Block b);
Top(c()) main;
