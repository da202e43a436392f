description: How does every built-in generator, old and new, do in the battery?
seeds: [12345]
generators:
  # The thesis's. Where M is no power of two, `top` reads the bits of X/M.
  - GGL
  - RAND
  - {name: RAN3, filter: {top: 29}}
  - RANMAR
  - R31
  - R89
  - R250
  - R521
  - R1279
  - R4423
  - ZIFF31
  - PENTA31
  - ZIFF89
  - PENTA89
  - ZIFF1279
  - ZIFF9689
  # Others of its time.
  - RANDU
  - GGL-float32
  - RCARRY
  - RANLUX0
  - RANLUX1
  - RANLUX2
  - RANLUX3
  - RANLUX4
  - TT800
  # Those in today's libraries.
  - MT19937
  - MT19937-64
  - PCG32
  - PCG64
  - xoshiro256**
  - xoshiro256++
  - xorshift128+
  - SplitMix64
  - Philox4x32-10
  - {name: MRG32k3a, filter: {top: 31}}
  - ChaCha8
  - go-pcg
  - go-rand
  - glibc-random
  - drand48
  - java-random
  - minstd
  - gsl-r250
  - gsl-gfsr4
  - ranlux24
  - ranlux48
  - SFC64
  - Philox4x64-10
  - PCG64DXSM
  # Those in simulation codes. RanPark is GGL, and TRandom3 is MT19937.
  - Threefry2x64
  - Threefry2x64Fast
  - {name: MIXMAX, filter: {top: 32}}
  - RANLUX++
  - XORWOW
  - xorshift64*
  - PCG-RXS-M-XS-64
  - RanMars
  - RanPark
  - TRandom3

# The battery's other tests are in structure.yaml. The lengths of a test share
# one pass over the numbers, and the earliest onset bounds the correlation length.
matrix:
  - {test: nblock, params: {length: [{from: 4, to: 40, step: 4}, {from: 48, to: 128, step: 8}], samples: 4e6}}
  - {test: nblock, params: {length: {from: 120, to: 400, step: 20}, samples: 2.5e6}}
  - {test: nblock, params: {length: {from: 400, to: 1000, step: 50}, samples: 1e6}}
  - {test: nblock, params: {length: 2500, samples: 4e5}}
  - {test: walk, params: {length: {from: 16, to: 128, step: 8}, samples: 2e6}}
  - {test: walk, params: {length: [256, 1024], samples: 2e5}}
  - {test: end_to_end, params: {length: [8, 64], samples: 1e6}}
  - {test: hull, params: {size: 128, samples: 3e4}}
  - {test: wolff, params: {warmup: 200, samples: 1e6}}
  - {test: uniformity, params: {bins: 1024, samples: 3e7}}
  - {test: condition, params: {samples: 200, repeats: 1000}}
  - {test: equidistribution, params: {samples: 3e7}}
  - {test: cluster, params: {size: 100, samples: 2000}}
  - {test: dtuple, params: {samples: 1e7, repeats: 1}}
  - {test: rank, params: {samples: 5e6, repeats: 1}}

profiles:
  quick:
    matrix:
      - {test: nblock, params: {length: [{from: 4, to: 40, step: 4}, {from: 48, to: 128, step: 8}], samples: 5e5}}
      - {test: nblock, params: {length: {from: 120, to: 600, step: 40}, samples: 3e5}}
      - {test: walk, params: {length: {from: 16, to: 128, step: 8}, samples: 2e5}}
      - {test: end_to_end, params: {length: [8, 64], samples: 1e5}}
      - {test: hull, params: {size: 128, samples: 5000}}
      - {test: wolff, params: {warmup: 200, samples: 5e4}}
      - {test: uniformity, params: {bins: 1024, samples: 3e6}}
      - {test: condition, params: {samples: 200, repeats: 200}}
      - {test: equidistribution, params: {samples: 3e6}}
      - {test: cluster, params: {size: 100, samples: 200}}
      - {test: dtuple, params: {samples: 1e6, repeats: 1}}
      - {test: rank, params: {samples: 5e5, repeats: 1}}

expect:
  - says: The generators in widest use today pass, and so does RANLUX.
    where: {generator: [MT19937, PCG64, xoshiro256**, Philox4x32-10, ChaCha8, RANLUX3]}
    verdict: pass
  - says: A shift register with two lags skews blocks that are longer than its register.
    where: {test: nblock, generator: [R31, R89, R250, gsl-r250], length: [400, 600]}
    verdict: fail
  - says: The longer register of R521 only puts that off.
    where: {test: nblock, generator: R521, length: 1000}
    verdict: fail
  - says: Shorter blocks show nothing.
    where: {test: nblock, generator: [R250, R521], length: [120, 200, 240]}
    verdict: pass
  - says: The correlation length of R250 is little more than its 250 words.
    where: {test: nblock, generator: R250, samples: 2.5e6}
    onset: {min: 250, max: 300}
  - says: Short shift registers get the energy of the Ising model wrong.
    where: {test: wolff, generator: [R31, R89]}
    verdict: fail
  - says: Short additive generators bias a random walk, glibc's random among them.
    where: {test: walk, generator: [RCARRY, glibc-random], length: 64}
    verdict: fail
  - says: So does RAN3, more weakly.
    where: {test: walk, generator: RAN3, length: 128}
    verdict: fail
    skip_in: quick
  - says: The last bits of a congruence modulo a power of two repeat too soon.
    where: {test: cluster, generator: [RAND, RANDU], bit: {from: 20, to: 31}}
    verdict: fail
  - says: RANDU's planes show even in its first bits.
    where: {test: dtuple, generator: RANDU, bit: 1}
    verdict: fail
  - says: With a period of 64, GGL in single precision is not even uniform.
    where: {test: uniformity, generator: GGL-float32}
    verdict: fail
