description: What is left of GGL's period when it is computed in 32-bit floats?
test: period
generators: [GGL-float32, GGL]
seeds: [12345, 667790]
params: {samples: 6.5e9}   # three times GGL's period
profiles:
  quick: {params: {samples: 1e7}}

expect:
  - says: In single precision the period is 64.
    where: {generator: GGL-float32, seed: 12345}
    cycle: 64
  - says: From another seed it is shorter still.
    where: {generator: GGL-float32, seed: 667790}
    cycle: 32
  - says: Computed exactly, GGL has the period 2³¹ − 2.
    where: {generator: GGL}
    cycle: 2147483646
    skip_in: quick
