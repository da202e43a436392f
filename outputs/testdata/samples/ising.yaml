test: wolff
generators: [R31, RANMAR]
seeds: 12345
params: {size: 8, warmup: 100, samples: 1e5}
