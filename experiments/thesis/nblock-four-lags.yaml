description: How much do four lags, in place of two, hide a shift register's correlations?
test: nblock
rule: thesis
params:   # The thesis gives only the longest lengths. Ours lie on both sides of the longest lag.
  length: [80, 90, 100, 120, 140, 170, 200]
matrix:
  - {generators: ZIFF9689, params: {samples: 1e7, length: [5000, 10000, 15000, 20000, 25000]}}
  - {generators: ZIFF1279, params: {samples: 1e9, length: [1250, 1300, 1400, 1500]}}
  - {generators: R89, params: {samples: [1e6, 1e8]}}
  - {generators: [PENTA89, ZIFF89], params: {samples: [1e8, 1e9]}}
profiles:
  quick:
    matrix:
      - {generators: ZIFF9689, params: {samples: 1e5, length: [5000, 15000, 25000]}}
      - {generators: ZIFF1279, params: {samples: 1e6, length: [1250, 1400, 1500]}}
      - {generators: R89, params: {samples: 1e6}}
      - {generators: [R89, PENTA89, ZIFF89], params: {samples: 1e7}}

expect:
  - says: ZIFF9689 shows no correlation in blocks of up to 25,000 numbers.
    where: {generator: ZIFF9689}
    verdict: pass
  - says: ZIFF1279 shows none in blocks of up to 1500.
    where: {generator: ZIFF1279}
    verdict: pass
  - says: R89 fails beyond its lag, even with few blocks.
    where: {generator: R89, length: [100, 120, 140, 170, 200]}
    verdict: fail
  - says: R89 is far worse than PENTA89.
    where: {generator: R89, samples: 1e8}
    chi2: {above: {generator: PENTA89}}
  - says: With enough blocks, four lags fail too.
    where: {generator: [PENTA89, ZIFF89], samples: 1e9, length: [140, 170, 200]}
    verdict: fail
  - says: PENTA89 is somewhat worse than ZIFF89.
    where: {generator: PENTA89, samples: 1e9}
    chi2: {above: {generator: ZIFF89}}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: The cure, order: 44}
