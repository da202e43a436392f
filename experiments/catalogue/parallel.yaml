description: Which ways of giving each worker a stream are safe, and for which generators?
seeds: [12345]
generators:
  - GGL
  - RAN3
  - RANMAR
  - R250
  - RANLUX3
  - drand48
  - java-random
  - glibc-random
  - go-rand
  - MRG32k3a
  - MT19937
  - PCG32
  - PCG64
  - SplitMix64
  - xoshiro256**
  - Philox4x32-10
  - ChaCha8

# Successive seeds, the same after a warm-up, hashed seeds, blocks of 2^20 numbers, and a leapfrog.
matrix:
  - {test: overlap, params: {samples: 16384, split: [seed, hash, block, leapfrog]}}
  - {test: overlap, params: {samples: 16384, skip: 10000}}
  - {test: cross_correlation, params: {samples: 4096, split: [seed, hash, block, leapfrog]}}
  - {test: cross_correlation, params: {samples: 4096, skip: 10000}}
  - {test: metropolis, params: {streams: 256, split: [seed, hash, block, leapfrog]}}
  - {test: metropolis, params: {streams: 256, skip: 10000}}

expect:
  - says: No way of splitting shows a relation in these.
    where: {generator: [RANMAR, MT19937, PCG64, SplitMix64, xoshiro256**, Philox4x32-10, ChaCha8]}
    verdict: pass
  - says: Successive seeds give related streams.
    where:
      test: cross_correlation
      split: seed
      skip: 0
      generator: [GGL, RAN3, R250, RANLUX3, drand48, java-random, glibc-random, go-rand, MRG32k3a]
    verdict: fail
  - says: A warm-up cures those whose seed only fills a table.
    where: {skip: 10000, generator: [R250, RANLUX3, glibc-random, go-rand]}
    verdict: pass
  - says: It does not cure those whose every number is linear in the seed.
    where: {test: [cross_correlation, metropolis], skip: 10000, generator: [GGL, RAN3, drand48, MRG32k3a]}
    verdict: fail
  - says: Blocks of a power of two are related in a congruence modulo one.
    where: {test: [cross_correlation, metropolis], split: block, generator: [drand48, java-random]}
    verdict: fail

profiles:
  quick:
    matrix:
      - {test: overlap, params: {streams: 256, samples: 2000, split: [seed, hash, leapfrog]}}
      - {test: cross_correlation, params: {streams: 256, split: [seed, hash, leapfrog]}}
      - {test: metropolis, params: {streams: 256, samples: 8192}}
