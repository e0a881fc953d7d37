version: 1
rename: {f1: f, f2: f}
