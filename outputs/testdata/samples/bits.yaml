test: cluster
generators: [GGL, RANMAR]
seeds: 12345
params: {size: 20, samples: 300, bits: {from: 20, to: 28}}
