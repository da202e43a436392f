description: Do shift registers with four lags bias a random walk, given a hundred times as many walks?
test: walk
rule: thesis
generators: [ZIFF89, PENTA89]   # the thesis does not give their lags, so ours may be others
params:
  length: [85, 90, 95, 100, 150, 200, 300, 500]   # 150 and 300 are ours: an onset is three fails running
  samples: 1e8
profiles:
  quick: {params: {samples: 1e7}, skip: [chi2, onset]}

expect:
  - says: Both pass on walks that are about as long as the longest lag.
    where: {length: [85, 90, 95]}
    verdict: pass
  - says: PENTA89 still passes at 100 steps.
    where: {generator: PENTA89, length: 100}
    verdict: pass
  - says: PENTA89 fails on longer walks.
    where: {generator: PENTA89, length: [200, 500]}
    verdict: fail
    skip_in: quick
  - says: ZIFF89 fails narrowly at 100 and 200 steps.
    where: {generator: ZIFF89, length: [100, 200]}
    verdict: fail
    differs:
      verdict: pass
      because: &weaker >-
        The thesis does not give ZIFF89's lags. With ours, ten other seeds give a mean χ² of 4 at 100 steps and 6
        from 150 to 300, against 3 for a sound generator: a bias, but too weak to fail most runs.
    skip_in: quick
  - says: ZIFF89 passes again at 500 steps.
    where: {generator: ZIFF89, length: 500}
    verdict: pass
  - says: The bias of PENTA89 sets in between 95 and 200 steps.
    where: {generator: PENTA89}
    onset: {min: 95, max: 200}
  - says: So does that of ZIFF89.
    where: {generator: ZIFF89}
    onset: {min: 95, max: 200}
    differs: {onset: none, because: *weaker}
  - says: The χ² of ZIFF89 at each length, in three runs.
    where: {generator: ZIFF89, length: [85, 90, 95, 100, 200, 500]}
    chi2:
      along: length
      about:
        - [7.785, 2.050, 10.93, 9.130, 8.632, 1.007]
        - [7.544, 3.716, 6.642, 5.910, 15.76, 6.173]
        - [8.131, 2.165, 3.895, 8.770, 13.61, 9.822]
  - says: The χ² of PENTA89 at each length, in three runs.
    where: {generator: PENTA89, length: [85, 90, 95, 100, 200, 500]}
    chi2:
      along: length
      about:
        - [0.427, 1.338, 1.335, 3.867, 25.02, 34.90]
        - [1.132, 3.874, 3.563, 5.611, 18.48, 39.74]
        - [1.711, 1.509, 3.422, 4.350, 17.56, 39.51]

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: The cure, order: 43}
