description: Do successive seeds give independent streams?
generators: [GGL, PCG64]
seeds: [12345]
matrix:
  - {test: overlap, params: {streams: 64, samples: 2000, split: [seed, block]}}
  - {test: cross_correlation, params: {streams: 128, positions: 100}}
  - {test: metropolis, params: {streams: 64, size: 8, samples: 4096}}
