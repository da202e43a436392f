description: Which built-in generators give their structure away?
seeds: [12345]
generators: [
  GGL, RAND, {name: RAN3, filter: {top: 29}}, RANMAR, R31, R89, R250, R521, R1279, R4423, ZIFF31, PENTA31, ZIFF89,
  PENTA89, ZIFF1279, ZIFF9689, RANDU, GGL-float32, RCARRY, RANLUX0, RANLUX1, RANLUX2, RANLUX3, RANLUX4, TT800, MT19937,
  MT19937-64, PCG32, PCG64, xoshiro256**, xoshiro256++, xorshift128+, SplitMix64, Philox4x32-10,
  {name: MRG32k3a, filter: {top: 31}}, ChaCha8, go-pcg, go-rand, glibc-random, drand48, java-random, minstd, gsl-r250,
  gsl-gfsr4, ranlux24, ranlux48, SFC64, Philox4x64-10, PCG64DXSM, Threefry2x64, Threefry2x64Fast,
  {name: MIXMAX, filter: {top: 32}}, RANLUX++, XORWOW, xorshift64*, PCG-RXS-M-XS-64, RanMars, RanPark, TRandom3
]

matrix:
  - {test: recurrence}
  - {test: linear_complexity}
  - {test: wide_rank, params: {span: 64}}
  - {test: bit_pairs, params: {samples: 3e4}}
  - {test: replay}
  - {test: birthday, params: {bits: 1, dimension: 3, width: 21, samples: 5.3e6, repeats: 1}}
  - {test: collision, params: {samples: 4e6}}
  - {test: serial, params: {cells: 128, samples: 1e7}}
  - {test: lag_correlation, params: {samples: 5e4}}
  - {test: gaps, params: {samples: 5e6}}
  - {test: tails, params: {samples: 1e8}}

profiles:
  quick:
    matrix:
      - {test: recurrence}
      - {test: linear_complexity, params: {samples: 20200}}
      - {test: wide_rank}
      - {test: bit_pairs, params: {samples: 2000}}
      - {test: replay, params: {samples: 1e6}}
      - {test: birthday, params: {bits: 1, dimension: 3, width: 18, samples: 5e5, repeats: 1}}
      - {test: collision, params: {samples: 5e5}}
      - {test: serial, params: {samples: 5e5}}
      - {test: lag_correlation}
      - {test: gaps, params: {samples: 2e5}}
      - {test: tails, params: {samples: 3e6}}

expect:
  - says: The generators in widest use today pass, and so does RANLUX.
    where: {generator: [MT19937, PCG64, xoshiro256**, Philox4x32-10, ChaCha8, RANLUX3]}
    verdict: pass
  - says: Every bit of a shift register is linear, however long the register.
    where: {test: linear_complexity, generator: [R4423, ZIFF9689, gsl-gfsr4, TT800], bit: 1}
    verdict: fail
  - says: The lags of an additive generator can be read off its numbers.
    where: {test: recurrence, generator: [RAN3, RCARRY, glibc-random, go-rand]}
    verdict: fail
  - says: The points of a congruence lie on a lattice.
    where: {test: birthday, generator: [GGL, minstd, drand48, java-random]}
    verdict: fail
