name: "test-RAN3-quick"
description: "What does the quick battery find?"
seeds: [12345]
generators:
  - {name: "RAN3", use: RAN3, filter: [{top: 29}]}
matrix:
  - {test: nblock, params: {length: 64, samples: 3125000}}
  - {test: nblock, params: {length: 256, samples: 781250}}
  - {test: nblock, params: {length: 1024, samples: 195312}}
  - {test: nblock, params: {length: 4096, samples: 48828}}
  - {test: nblock, params: {length: 16384, samples: 12207}}
  - {test: walk, params: {length: 64, samples: 1562500}}
  - {test: walk, params: {length: 256, samples: 390625}}
  - {test: walk, params: {length: 1024, samples: 97656}}
  - {test: walk, params: {length: 4096, samples: 24414}}
  - {test: end_to_end, params: {length: 8, samples: 5000000}}
  - {test: end_to_end, params: {length: 64, samples: 625000}}
  - {test: end_to_end, params: {length: 1024, samples: 39062}}
  - {test: hull, params: {size: 128, samples: 24875}}
  - {test: wolff, params: {warmup: 200, samples: 411522}}
  - {test: uniformity, params: {bins: 1024, samples: 30000000}}
  - {test: condition, params: {samples: 200, repeats: 981}}
  - {test: equidistribution, params: {samples: 30000000}}
  - {test: cluster, params: {size: 100, samples: 1000}}
  - {test: dtuple, params: {samples: 5000000, repeats: 1}}
  - {test: rank, params: {samples: 5000000, repeats: 1}}
