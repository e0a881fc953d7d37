targets: ["tofino:fault=wrapping-saturation"]
corpora: [tests]
fuzz: {seed: 5, count: 2}
minimize_runs: 40
