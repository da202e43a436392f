generators: RAND
seeds: 12345
matrix:
  - {test: pairs, params: {samples: 500}}
  - {test: bitmap, params: {bits: 24}}
