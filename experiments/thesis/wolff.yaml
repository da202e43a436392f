description: Does a Wolff simulation of the critical Ising model give the exact energy?
test: wolff
rule: thesis
generators: [R31, R250, R521, RAN3, ZIFF31, PENTA31, RAND, GGL, RANMAR]
reference: [GGL, RANMAR]
seeds: 12345
params: {size: 16, warmup: 1e4, samples: 1e7}
profiles:
  quick: {generators: [R31, R250, RAND, GGL, RANMAR], params: {warmup: 1e3, samples: 2e6}, skip: cluster_size_z}

expect:
  - says: Short shift registers with two lags, and RAN3, miss the energy.
    where: {generator: [R31, R250, R521, RAN3]}
    verdict: fail
  - says: Those shift registers bias the size of the clusters too.
    where: {generator: [R31, R250, R521]}
    cluster_size_z: {min: 3}
  - says: So does RAN3.
    where: {generator: RAN3}
    cluster_size_z: {max: -3}
    differs:
      cluster_size_z: {min: -3, max: 0}
      because: >-
        RAN3's bias is the weakest. Its energy is 4σ low, and the cluster size moves about 0.6 times as many σ as
        the energy does, which is short of 3.
  - says: GGL, RANMAR and the shift registers with four lags get the energy right.
    where: {generator: [GGL, RANMAR, ZIFF31, PENTA31]}
    verdict: pass
  - says: Their autocorrelation times agree with each other.
    where: {generator: [GGL, RANMAR, ZIFF31, PENTA31]}
    tau_energy_z: {value: 0, within: 3}
    tau_susceptibility_z: {value: 0, within: 3}
    tau_cluster_size_z: {value: 0, within: 3}
  - says: The autocorrelation times of R31 and R250 are far outside their errors.
    where: {generator: [R31, R250]}
    tau_energy_z: {max: -3}
  - says: R250's is about 8% off a sound generator's 1.44.
    where: {generator: R250}
    tau_energy: {about: 1.32}
    differs:
      tau_energy: {about: 1.34}
      because: &round The thesis gives one round figure for both. R250 is 7% low, and R31 15%.
  - says: So is R31's.
    where: {generator: R31}
    tau_energy: {about: 1.32}
    differs: {tau_energy: {about: 1.23}, because: *round}
  - says: The exact energy of this lattice is known.
    where: {generator: GGL}
    exact_energy: 1.45312
    differs:
      exact_energy: {value: 1.45306485, within: 1e-8}
      because: Kaufman's partition function gives 1.4530649; the thesis's figure is 0.000055 too high.

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: Simulations
  order: 21
  figure: wolff-runs
  lead: >-
    The energy of this Ising model is known exactly. Simulated with R250 or R31, it comes out too high, by many times
    its error bar.
  introduction: >-
    The next tests use whole numbers as a physicist would, on problems whose answers are known exactly. Here the shift
    registers with two short lags go wrong, R250 among them.
