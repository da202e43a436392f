description: Do random walks of 1000 steps end equally often in each quadrant?
test: walk
rule: thesis
params: {length: 1000, samples: 1e6}
matrix:
  - {generators: [R250, GGL], reference: GGL, params: {density: 18}}   # with a map of the end points
  - generators: [R31, R521, R1279, R4423, PENTA31, ZIFF31, RAN3, RAND, RANMAR]
  - {generators: [R250, R521, R1279], k: [2, 3, 64]}
  - {generators: RAN3, k: [2, 3]}
profiles:
  quick: {params: {samples: 5e5}, skip: [chi2, peak_excess]}

expect:
  - says: R31 biases the walk most of all.
    where: {generator: R31}
    verdict: fail
    chi2: {about: [4094, 4105, 4300]}
  - says: R250 fails, and keeping every 2nd or 64th number does not help.
    where: {generator: R250, k: [1, 2, 64]}
    verdict: fail
    chi2: {about: [396.4, 539.8]}
  - says: R521 fails in the same way, but less.
    where: {generator: R521, k: [1, 2, 64]}
    verdict: fail
    chi2: {about: [49.01, 79.16]}
  - says: RAN3 fails.
    where: {generator: RAN3, k: 1}
    verdict: fail
    chi2: {about: [40.01, 42.99, 44.53]}
  - says: The density of R250's end points is about 6.5% off GGL's at two peaks.
    where: {generator: R250, k: 1}
    peak_excess: {about: 0.065}
    differs:
      peak_excess: {about: 0.15}
      because: >-
        The thesis does not say over what area it measured. Ours is one cell of 8 × 8 sites; over the whole
        strip through that cell the excess is 6%, as is the deficit in the opposite one.

  - says: Keeping every third number cures R250 and R521.
    where: {generator: [R250, R521], k: 3}
    verdict: pass
    chi2: {about: [0.301, 1.735]}
  - says: Keeping every second or third number cures RAN3.
    where: {generator: RAN3, k: [2, 3]}
    verdict: pass
    chi2: {about: [0.033, 6.877]}
  - says: A lag longer than the walk does no harm.
    where: {generator: [R1279, R4423]}
    verdict: pass
    chi2: {about: [0.621, 9.372]}
  - says: Four lags pass even where they are short.
    where: {generator: [PENTA31, ZIFF31]}
    verdict: pass
    chi2: {about: [0.685, 2.632]}
  - says: GGL, RAND and RANMAR pass.
    where: {generator: [GGL, RAND, RANMAR]}
    verdict: pass
    chi2: {about: [0.090, 4.063]}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: Simulations
  order: 22
  figure: walk-density
  lead: >-
    Where random walks end with R250, less where they end with GGL. With two sound generators this would be only noise.
