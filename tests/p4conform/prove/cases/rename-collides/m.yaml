version: 1
rename: {I.s: I.r}
