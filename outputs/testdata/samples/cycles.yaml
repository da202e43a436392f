test: period
generators: [GGL, {name: tiny, type: lcg, a: 5, c: 1, m: 2^16}]
seeds: [1, 2]
params: {samples: 1e6}
