description: Does a generator fill a box evenly with an ideal gas?
test: gas
generators: [RANDU, GGL, PCG64]
seeds: [12345, 14159]
expect:
  - {says: RANDU's particles lie on 15 planes., where: {generator: RANDU}, verdict: fail}
  - {where: {generator: [GGL, PCG64]}, verdict: pass}
