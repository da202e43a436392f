name: "test-RAN3-quick-onset"
description: "From what length on does RAN3 fail?"
seeds: [12345]
generators:
  - {name: "RAN3", use: RAN3, filter: [{top: 29}]}
matrix:
  - {test: walk, params: {length: {from: 56, to: 68, step: 1}, samples: 1470588}}
