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
    tau_energy_z: {value: 0, within: 3}
