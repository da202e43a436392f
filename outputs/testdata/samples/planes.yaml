test: spectral
generators: [GGL, RANDU]
seeds: 1
params: {dimension: {from: 2, to: 6}}
