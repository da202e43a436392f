description: Is the mean of 10,000 successive numbers as often above one half as below?
test: nblock
rule: thesis
generators: [GGL, RAND, RANMAR, RAN3]
params: {length: 1e4, samples: 1e6}
profiles:
  quick: {params: {samples: 5e4}}

expect:
  - says: None of the four shows a correlation.
    verdict: pass

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Simulations, order: 23}
