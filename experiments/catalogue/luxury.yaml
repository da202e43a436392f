description: How many numbers must RANLUX throw away before a random walk stops noticing?
test: walk
generators:
  # Of each block of RCARRY's numbers the first 24 are kept. Lüscher's levels 0, 1 and 2 are 24, 48 and 97.
  - {name: RANLUX, type: subtract_with_borrow, lags: [24, 10], m: 2^24, block: {each: [24, 28, 32, 40, 48, 97]}}
params: {length: 128, samples: 2e6}
profiles:
  quick: {params: {samples: 2e5}}

expect:
  - says: With nothing thrown away, it is RCARRY, and fails.
    where: {generator.block: 24}
    verdict: fail
  - says: At luxury level 2, a walk sees nothing.
    where: {generator.block: 97}
    verdict: pass
