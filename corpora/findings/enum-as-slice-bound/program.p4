enum bit E { P = 1 }

action c(inout bit x) {
    x = x[(E)0:0];
}
