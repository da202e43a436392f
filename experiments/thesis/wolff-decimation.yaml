description: Does keeping only every k-th number of R250 cure the Wolff simulation?
test: wolff
rule: thesis
generators: R250
k: [{from: 1, to: 12}, 16, 24, 32, 48, 64, 128, 256]
seeds: 12345
params: {size: 16, warmup: 1e4, samples: 1e7}
profiles:
  quick: {k: [2, 3, 5, 64], params: {warmup: 1e3, samples: 2e6}}

expect:
  - says: A power of two does not, since those numbers obey the same recurrence.
    where: {k: [1, 2, 4, 8, 16, 32, 64, 128, 256]}
    verdict: fail
  - says: Every other k that was tried does.
    where: {k: [3, 5, 6, 7, 9, 10, 11, 12, 24, 48]}
    verdict: pass

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: The cure
  order: 41
  introduction: >-
    There are two remedies: keep only every k-th number, where k is no power of two, or use four lags in place of two.
    Four lags make the correlations far weaker, though a long enough run still finds them.
