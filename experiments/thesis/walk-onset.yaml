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

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: The correlation length
  order: 31
  figure: walk-onset
  lead: >-
    Each shift register passes until the walk is a little longer than its longer lag, which is the number in its name.
  introduction: >-
    Such a generator makes each number from two earlier ones, so the three are tied. A walk or a block that is shorter
    than the longer lag never holds all three. The length at which a test starts to fail therefore shows how far the
    correlations reach.
