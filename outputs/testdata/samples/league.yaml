generators: [R31, RAND, PCG32]
seeds: 12345
matrix:
  - {test: nblock, params: {length: [20, 40, 50, 60], samples: 1e5}}
  - {test: dtuple, params: {bits: [1, 29], samples: 3000, repeats: 10}}
  - {test: rank, params: {bits: [1, 30], samples: 1000, repeats: 10}}
  - {test: condition, params: {rows: 3, samples: 100, repeats: 20}}
  - {test: uniformity, params: {bins: 16, samples: 1e4}}
  - {test: hull, params: {size: 16, samples: 1000}}
