description: How far apart are the planes that hold the tuples of GGL, RAND and RANDU?
test: spectral
generators:
  - GGL
  - RAND
  - {name: RAND32, type: lcg, a: 69069, c: 1, m: 2^32}   # RAND with its top bit, as Knuth lists it
  - RANDU
seeds: 12345   # the result does not depend on it
params:
  dimension: {from: 2, to: 8}
profiles:
  quick: {}   # it is quick as it is

expect:   # ν² is from Knuth's Seminumerical Algorithms, section 3.3.4. The planes are 1/ν apart.
  - says: RANDU's pairs are evenly spread.
    where: {generator: RANDU, dimension: 2}
    verdict: pass
    nu2: 536936458
  - says: Its triples lie on 15 planes, since 9x − 6y + z is always a whole number.
    where: {generator: RANDU, dimension: 3}
    verdict: fail
    nu2: 118
    vector: "[9 -6 1]"
  - says: GGL's planes in three dimensions are 59 times as close.
    where: {generator: GGL, dimension: 3}
    verdict: pass
    nu2: 408197
  - says: With all 32 bits, RAND's are closer still.
    where: {generator: RAND32, dimension: 3}
    nu2: 2072544
  - says: Dropping the top bit puts them twice as far apart, which is still sound.
    where: {generator: RAND, dimension: 3}
    verdict: pass
    nu2: 518136   # by exhaustive search
  - says: In six dimensions RAND is poor either way.
    where: {generator: [RAND, RAND32], dimension: 6}
    verdict: fail
    nu2: 242
