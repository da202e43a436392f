description: Do a generator's flaws survive the step to normal numbers and their condition numbers?
test: condition
generators: [R31, R250, GGL, RAND, RAN3, RANMAR]
seeds: [12345, 667790]   # the thesis ran a second seed where the first failed
params: {method: polar, samples: 1000}
matrix:
  - params: {rows: 10, repeats: 1000}
  - params: {rows: 100, repeats: 100}
profiles:
  quick: {}   # the full size takes seconds

expect:   # The thesis's own rule rejects 28% of sound runs, so verdicts are calibrated.
  - says: No generator fails on matrices of 10 rows.
    where: {rows: 10}
    verdict: pass
  - says: None fails on matrices of 100 rows.
    where: {rows: 100}
    verdict: pass
  - says: By the thesis's own rule, none fails twice.
    where: {generator: [R31, R250, GGL, RAN3, RANMAR]}
    thesis_verdict: pass
  - says: Nor does RAND, on 10 rows.
    where: {generator: RAND, rows: 10}
    thesis_verdict: pass
  - says: Nor does RAND, on 100 rows.
    where: {generator: RAND, rows: 100}
    thesis_verdict: pass
    differs:
      thesis_verdict: fail
      because: >-
        Chance. That rule fails a sound generator on both seeds in 8% of cases, and so in one of these twelve
        more often than not. Of 30 other seeds it rejects RAND on 7, no more than it would a sound generator.

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Gaussian numbers, order: 52}
