description: Every test of the first release, at a small size.
generators: [R31, {name: mine, use: PCG64, filter: {top: 40}}]
seeds: [1, 2]
matrix:
  - {test: walk, reference: GGL, params: {length: [20, 40, 50, 60], samples: 1e5, density: 4}}
  - {test: nblock, k: [1, 3], rule: thesis, params: {length: 64, samples: 1e4}}
  - {test: nblock, generators: {name: stored, type: file, path: numbers.txt}, params: {length: 2, samples: 50}}
  - {test: cluster, reference: GGL, seeds: 1, generators: GGL, params: {bits: [1, 2], size: 20, samples: 3000}}
  - {test: wolff, reference: RANMAR, seeds: 1, generators: R31, params: {size: 2, warmup: 10, samples: 1e4}}
  - {test: equidistribution, inject: {bit: 1, period: [2, 1000]}, params: {bits: 1, samples: 1e4}}
  - {test: dtuple, params: {bits: 1, samples: 3000, repeats: 10}}
  - {test: rank, params: {bits: 1, repeats: 10}}
  - {test: condition, params: {rows: 3, samples: 100, repeats: 20}}
  - {test: gaussian, params: {rows: 3, samples: 100, repeats: 20, method: clt, terms: 2}}
  - {test: uniformity, seeds: 1, generators: GGL, params: {bins: 16, samples: 1e4}}
  - {test: end_to_end, params: {length: 10, samples: 1e4}}
  - {test: hull, params: {size: 16, samples: 1000}}
  - {test: eigenvalues, params: {size: 4, samples: 200}}
  - {test: spectral, generators: RANDU, seeds: 1}
  - {test: period, generators: {type: lcg, a: 5, c: 1, m: 2^8}, params: {samples: 1e4}}
  - {test: pairs, seeds: 1, generators: GGL, params: {samples: 20}}
  - {test: bitmap, seeds: 1, generators: GGL, params: {bits: 1, size: 4}}
expect:
  - {says: R31 biases a walk., where: {test: walk, generator: R31, length: 60}, verdict: fail}
