generators: [GGL, PCG32]
seeds: 12345
matrix:
  - {test: eigenvalues, params: {size: 5, samples: 200}}
  - {test: end_to_end, params: {length: [10, 100], samples: 1e4}}
