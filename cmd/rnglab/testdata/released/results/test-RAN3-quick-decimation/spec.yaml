name: "test-RAN3-quick-decimation"
description: "Does RAN3 pass if only every k-th number is kept?"
seeds: [12345]
generators:
  - {name: "RAN3", use: RAN3, filter: [{top: 29}]}
matrix:
  - {test: walk, k: 2, params: {length: 256, samples: 390625}}
  - {test: walk, k: 3, params: {length: 256, samples: 390625}}
  - {test: walk, k: 5, params: {length: 256, samples: 390625}}
