description: From what length on does a shift register with two lags skew the mean of a block?
test: nblock
rule: thesis
matrix:   # The thesis does not list its lengths. These start below the longer lag, in the steps of its errors.
  - {generators: R31, params: {samples: [1e6, 1e8], length: {from: 28, to: 38}}}
  - {generators: R250, params: {samples: 1e6, length: {from: 242, to: 312, step: 5}}}
  - {generators: R521, params: {samples: 1e6, length: {from: 510, to: 680, step: 5}}}
  - {generators: R250, params: {samples: [1e8, 1e9], length: {from: 247, to: 257}}}
  - {generators: R521, params: {samples: 1e8, length: {from: 518, to: 536}}}
profiles:
  quick: {exclude: {samples: [1e8, 1e9]}}

expect:
  - says: R31 fails as soon as a block is longer than its lag.
    where: {generator: R31, samples: 1e6}
    onset: {value: 32, within: 1}
  - says: R250 fails a little beyond its lag.
    where: {generator: R250, samples: 1e6}
    onset: {value: 267, within: 5}
  - says: R521 fails a little beyond its lag.
    where: {generator: R521, samples: 1e6}
    onset: {value: 555, within: 5}
  - says: A hundred times as many blocks leave R31's onset where it was.
    where: {generator: R31, samples: 1e8}
    onset: 32
  - says: They bring R250's onset down to its lag.
    where: {generator: R250, samples: 1e8}
    onset: {value: 251, within: 1}
  - says: They bring R521's onset close to its lag.
    where: {generator: R521, samples: 1e8}
    onset: {value: 525, within: 1}
  - says: Ten times as many again confirm R250's onset.
    where: {generator: R250, samples: 1e9}
    onset: {value: 251, within: 1}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: The correlation length, order: 32}
