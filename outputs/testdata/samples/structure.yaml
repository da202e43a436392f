generators: [R31, minstd, PCG32]
seeds: 1
matrix:
  - {test: recurrence, params: {lags: 100}}
  - {test: linear_complexity, params: {bits: [1, 31], samples: 500}}
  - {test: wide_rank, params: {bits: [1, 2, 3], span: 40}}
  - {test: bit_pairs, params: {bits: [1, 2, 3], samples: 20}}
  - {test: replay, params: {samples: 1e4}}
  - {test: birthday, params: {bits: 1, dimension: 2, width: 16, repeats: 3}}
  - {test: collision, params: {cells: 1024, samples: 1e4}}
  - {test: serial, params: {samples: 1e4}}
  - {test: lag_correlation, params: {samples: 50}}
  - {test: gaps, params: {samples: 1000}}
  - {test: tails, params: {samples: 1e4}}
