test: walk
rule: thesis
reference: GGL
generators: [R31, GGL]
params: {length: 200, samples: 1e5, density: 16}
expect:
  - {says: R31 fails., where: {generator: R31}, verdict: fail}
  - {says: So does GGL., where: {generator: GGL}, verdict: fail}
