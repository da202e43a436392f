description: From what length on does a shift register with two lags bias a random walk?
test: walk
rule: thesis
params: {samples: 1e6}
matrix:   # The thesis does not list its lengths. These start below the longer lag, in the steps of its errors.
  - {generators: R31, params: {length: {from: 26, to: 42}}}
  - {generators: R250, params: {length: {from: 240, to: 340, step: 5}}}
  - {generators: R521, params: {length: {from: 510, to: 720, step: 5}}}
  - {generators: R1279, params: {length: {from: 1270, to: 2000, step: 5}}}
profiles:
  quick: {}   # the full size takes seconds

expect:
  - says: R31 fails as soon as a walk is longer than its lag.
    where: {generator: R31}
    onset: {value: 32, within: 1}
  - says: R250 fails a little beyond its lag.
    where: {generator: R250}
    onset: {value: 280, within: 5}
  - says: R521 fails a little beyond its lag.
    where: {generator: R521}
    onset: {value: 590, within: 5}
  - says: R1279 fails too, once the walk is long enough.
    where: {generator: R1279}
    onset: {value: 1515, within: 5}
