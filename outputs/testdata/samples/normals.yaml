test: gaussian
generators: RANMAR
seeds: 12345
params: {rows: 3, samples: 1000, repeats: 20, method: clt, terms: [1, 2, 24, 48]}
