description: Which ways of making normal numbers give matrices the right condition numbers?
test: gaussian
generators: RANMAR
params: {rows: 10, samples: 1e4, repeats: 100}
matrix:
  - params: {method: [polar, ratio], repeats: [100, 1000]}
  - params: {method: clt, terms: [3, 6, 12, 24, 48, 96, 192]}   # the thesis does not list them
profiles:
  quick: {exclude: [{repeats: 1000}, {terms: [48, 192]}]}

expect:   # The thesis's own rule fails a sound method one time in ten, so verdicts are calibrated.
  - says: The polar and the ratio method are sound.
    where: {method: [polar, ratio]}
    verdict: pass
  - says: With the polar method, about 2% of the levels are extreme, as they should be.
    where: {method: polar, repeats: 100}
    epsilon: {about: [0.01, 0.005, 0.02]}
  - says: The same holds with the ratio method.
    where: {method: ratio, repeats: 100}
    epsilon: {about: [0.015, 0.015, 0.03]}
  - says: Ten times as many repeats confirm it for the polar method.
    where: {method: polar, repeats: 1000}
    epsilon: {about: [0.0105, 0.0205, 0.02]}
  - says: They confirm it for the ratio method.
    where: {method: ratio, repeats: 1000}
    epsilon: {about: [0.0245, 0.0235, 0.023]}
  - says: The usual sum of 12 uniform numbers is not normal enough.
    where: {terms: [3, 6, 12]}
    verdict: fail
    thesis_verdict: fail
  - says: Nor is a sum of 24.
    where: {terms: 24}
    verdict: fail
  - says: From 96 terms on, the sum passes, with the ε of a sound method.
    where: {terms: [96, 192]}
    verdict: pass
    epsilon: {about: [0.01, 0.03]}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: Gaussian numbers
  order: 51
  introduction: >-
    The condition numbers of random matrices have a known distribution. They tell the generators apart no better than
    chance, but they do expose a poor way of making normal numbers: adding up a few uniform ones.
