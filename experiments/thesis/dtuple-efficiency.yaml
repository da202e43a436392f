description: How rare can a periodic defect be, and the d-tuple test still find it?
test: dtuple
rule: thesis
generators: GGL
params: {samples: 5000, repeats: 1000}
matrix:   # The thesis does not say which bit it set; we take the middle one, and read the windows that hold it.
  - params: {dimension: 3, width: 3, bits: [14, 15, 16]}
    inject: {bit: 16, period: [20, 30, 40, 43, 52, {from: 60, to: 120, step: 10}]}
  - params: {dimension: 9, width: 1, bits: 16}
    inject: {bit: 16, period: {from: 20, to: 120, step: 10}}
profiles:
  quick: {}   # the full size takes a second

expect:
  - says: A defect in every 30th number, or more often, is always found.
    where: {bit: 16, inject_period: [20, 30]}
    verdict: fail
  - says: Beyond a period of about 43, the test finds the defect less and less often.
    where: {width: 3, bit: 16, inject_period: [40, 43, 52, 60, 70, 80, 90, 100, 110, 120]}
    share: {along: inject_period, about: [1, 0.889, 0.778, 0.333, 0.667, 0.222, 0.333, 0.111, 0.222, 0]}
  - says: On single bits it reaches a period of about 50.
    where: {width: 1, inject_period: [40, 50]}
    share: {about: 1}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Single bits, order: 15}
