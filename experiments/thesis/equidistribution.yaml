description: Which bits are not set in half of the numbers?
test: equidistribution
rule: thesis
seeds: [12345, 667790]
params: {samples: 4e8}
matrix:
  - generators: [GGL, R250, R1279, RAND, RAN3, {name: RAN3F, use: RAN3, filter: float32}]
  - {generators: RANMAR, params: {bits: {from: 1, to: 31}}}   # it has only 24, but the thesis read 31
profiles:
  quick: {}   # the full size takes seconds

expect:   # Bit 1 is the most significant. RAN3F is RAN3 read as a 32-bit float, which gives the published bits.
  - says: No bit of GGL, R250 or R1279 fails.
    where: {generator: [GGL, R250, R1279]}
    verdict: pass
  - says: RANMAR's own 24 bits pass.
    where: {generator: RANMAR, bit: {from: 1, to: 24}}
    verdict: pass
  - says: The bits that RANMAR does not have fail.
    where: {generator: RANMAR, bit: {from: 25, to: 31}}
    verdict: fail
  - says: RAND's top 21 bits pass.
    where: {generator: RAND, bit: {from: 1, to: 21}}
    verdict: pass
  - says: Its lower bits, whose periods are short, fail.
    where: {generator: RAND, bit: {from: 22, to: 31}}
    verdict: fail
  - says: RAN3's top 11 bits fail, because its range of 10⁹ does not fill 30 bits.
    where: {generator: [RAN3, RAN3F], bit: {from: 1, to: 11}}
    verdict: fail
  - says: Its middle bits pass.
    where: {generator: [RAN3, RAN3F], bit: {from: 12, to: 23}}
    verdict: pass
  - says: Read as a float, its lowest bits fail.
    where: {generator: RAN3F, bit: {from: 24, to: 30}}
    verdict: fail
  - says: The thesis blames RAN3 itself for those bits.
    where: {generator: RAN3, bit: {from: 24, to: 30}}
    verdict: fail
    differs: {verdict: pass, because: "They are lost in rounding to a float; as exact integers they are sound."}
  - says: RAND's lowest ten bits are too even, with exactly as many ones as zeros.
    where: {generator: RAND, bit: {from: 22, to: 31}}
    ones: 2e8

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story:
  title: New tests of random numbers
  chapter: Single bits
  order: 11
  opening: >-
    Can a generator pass the usual tests and still spoil a simulation? In the early 1990s, precise Monte Carlo studies
    got wrong answers from R250, a shift register that was thought to be sound. A thesis of 1994 built tests out of such
    simulations, traced the errors to correlations among nearby numbers, and measured how far those reach. These are its
    experiments, run again.
  introduction: >-
    Bit by bit, the shift registers R250 and R1279 look as sound as GGL, a classic congruence. What these tests do catch
    is the short periods of RAND's low bits, and the way RAN3 is scaled and rounded. Defects planted on purpose then
    show how much each test can see.
