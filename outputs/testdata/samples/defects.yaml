test: equidistribution
generators: GGL
params: {bits: 1, samples: 1e4}
matrix:
  - inject: {bit: 1, period: [{from: 1, to: 8}, {from: 1001, to: 1030}]}
  - {inject: {bit: 2, period: [2, 8, 1000]}, params: {bits: 2}}
