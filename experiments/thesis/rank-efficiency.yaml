description: How rare can a periodic defect be, and the rank test still find it?
test: rank
rule: thesis
generators: GGL
# The thesis does not say which bit it set; we take the middle one, and read the windows that hold it.
inject: {bit: 16, period: [20, 30, 40, 45, {from: 50, to: 120, step: 10}]}
params: {rows: 2, width: 2, bits: [15, 16], samples: 1000, repeats: 1000}
profiles:
  quick: {}   # the full size takes a second

expect:
  - says: A defect in every 30th number, or more often, is always found.
    where: {bit: 16, inject_period: [20, 30]}
    verdict: fail
  - says: Beyond a period of about 43, the test finds the defect less and less often.
    where: {bit: 16, inject_period: [40, 45, 50, 60, 70, 80, 90, 100, 110, 120]}
    share: {along: inject_period, about: [1, 0.667, 0.667, 0.333, 0.167, 0.5, 0.167, 0, 0.333, 0]}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Single bits, order: 16}
