description: With ten times as many updates, do four lags still get the Ising model right where two fail?
test: wolff
rule: thesis
generators: [R89, ZIFF89, PENTA89, RANMAR]   # the thesis does not give the lags of the first three
reference: RANMAR
seeds: 12345
params: {size: 16, warmup: 1e5, samples: 1e8}
profiles:
  quick: {params: {warmup: 1e3, samples: 5e5}}

expect:
  - says: R89 misses the energy.
    where: {generator: R89}
    verdict: fail
  - says: ZIFF89, PENTA89 and RANMAR get it right.
    where: {generator: [ZIFF89, PENTA89, RANMAR]}
    verdict: pass
  - says: ZIFF89 and PENTA89 agree with RANMAR.
    where: {generator: [ZIFF89, PENTA89]}
    energy_z: {value: 0, within: 3}
    susceptibility_z: {value: 0, within: 3}
    cluster_size_z: {value: 0, within: 3}
  - says: So does the autocorrelation time of ZIFF89.
    where: {generator: ZIFF89}
    tau_energy_z: {value: 0, within: 3}
  - says: So does that of PENTA89.
    where: {generator: PENTA89}
    tau_energy_z: {value: 0, within: 3}
    differs:
      tau_energy_z: {min: 3}
      because: >-
        It is 0.5% high, and not by chance: the seeds 667790 and 14159 give the same. Four lags weaken the
        correlations but do not remove them, as walk and nblock show too. The thesis does not give PENTA89's lags.
    skip_in: quick

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: The cure, order: 42}
