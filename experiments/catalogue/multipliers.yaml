description: Which multiplier suits the modulus 2^31 − 1?
test: spectral
generators:
  - name: LCG
    type: lcg
    m: 2^31-1
    # GGL's, Park and Miller's two later ones, SIMSCRIPT's, and two from Fishman and Moore's search.
    a: {each: [16807, 48271, 69621, 630360016, 742938285, 950706376]}
seeds: 12345   # the result does not depend on it
params:
  dimension: {from: 2, to: 6}
profiles:
  quick: {}   # it is quick as it is

expect:
  - says: Fishman and Moore's multipliers come within 80% of the best possible lattice in every dimension up to six.
    where: {generator.a: [742938285, 950706376]}
    quality: {min: 0.8}
  - says: GGL's is the weakest in pairs.
    where: {generator.a: 16807, dimension: 2}
    quality: {max: 0.35}
  - says: Its successor in C++, 48271, is better on average.
    where: {generator.a: 48271}
    quality: {above: {generator.a: 16807}}
