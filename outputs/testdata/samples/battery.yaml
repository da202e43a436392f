generators: R31
seeds: 12345
matrix:
  - {test: nblock, params: {length: 8, samples: 8e5}}
  - {test: nblock, params: {length: 16, samples: 4e5}}
  - {test: nblock, params: {length: 64, samples: 1e5}}
  - {test: nblock, params: {length: 128, samples: 5e4}}
  - {test: equidistribution, params: {samples: 1000}}
