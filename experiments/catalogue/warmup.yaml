description: Does a warm-up cure a shift register whose first table came from a poor generator?
test: dtuple
generators:   # All are R250. They differ in what fills the table, and in how many numbers are then dropped.
  - R250
  - {name: from-RAND, type: gfsr, lags: [250, 103], init: RAND}
  - {name: from-RAND-1e6, type: gfsr, lags: [250, 103], init: RAND, warmup: 1e6}
  - {name: from-RAND-1e9, type: gfsr, lags: [250, 103], init: RAND, warmup: 1e9}
  - {name: from-RANDU-1e9, type: gfsr, lags: [250, 103], init: RANDU, warmup: 1e9}
params: {dimension: 3, width: 3, samples: 5000, repeats: 1000}
profiles:
  quick: {params: {repeats: 100}}

expect:   # Bit 31 is the least significant.
  - says: With a table from GGL, every bit passes.
    where: {generator: R250}
    verdict: pass
  - says: The short periods of RAND's lowest bits pass into the shift register.
    where: {generator: from-RAND, bit: 31}
    verdict: fail
  - says: A warm-up of a million numbers does not cure that, nor does one of a billion.
    where: {generator: [from-RAND-1e6, from-RAND-1e9], bit: 31}
    verdict: fail
  - says: Nor does it cure a table from RANDU, two of whose bits never vary.
    where: {generator: from-RANDU-1e9, bit: 31}
    verdict: fail
  - says: Each bit runs by itself, so the upper ones come to no harm.
    where: {bit: {from: 1, to: 16}}
    verdict: pass
