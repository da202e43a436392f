description: Which bits of successive numbers take some patterns more often than others?
test: dtuple
rule: thesis
# The thesis gives no sizes for this table, so these are those of its efficiency study.
params: {dimension: 3, width: 3, samples: 5000, repeats: 1000}
matrix:
  - generators: [GGL, R250, R1279, RAND, RAN3, {name: RAN3F, use: RAN3, filter: float32}]
  - {generators: RANMAR, params: {bits: {from: 1, to: 29}}}   # it has only 24, but the thesis read 31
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
  - says: RAND's top 11 bits pass.
    where: {generator: RAND, bit: {from: 1, to: 11}}
    verdict: pass
  - says: So does bit 12.
    where: {generator: RAND, bit: 12}
    verdict: pass
    differs:
      verdict: fail
      because: >-
        The published bits come from an earlier study whose sizes the thesis does not give. At ours this bit
        is on the edge, and fails with three sets of seeds in four.
  - says: Its lower bits, whose periods are short, fail.
    where: {generator: RAND, bit: {from: 13, to: 31}}
    verdict: fail
  - says: RAN3's top 5 bits fail, because its range of 10⁹ does not fill 30 bits.
    where: {generator: [RAN3, RAN3F], bit: {from: 1, to: 5}}
    verdict: fail
  - says: Its middle bits pass.
    where: {generator: [RAN3, RAN3F], bit: {from: 6, to: 24}}
    verdict: pass
  - says: Read as a float, its lowest bits fail.
    where: {generator: RAN3F, bit: {from: 25, to: 30}}
    verdict: fail
  - says: The thesis blames RAN3 itself for those bits.
    where: {generator: RAN3, bit: {from: 25, to: 30}}
    verdict: fail
    differs: {verdict: pass, because: "They are lost in rounding to a float; as exact integers they are sound."}

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Single bits, order: 12}
