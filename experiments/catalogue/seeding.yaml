description: What does Marsaglia's bit-by-bit seeding do for a shift register?
generators:   # Both are R250, with each bit of the table from the lowest bit of another generator.
  - name: Marsaglia
    type: gfsr
    lags: [250, 103]
    init: {type: lagged_fibonacci, lags: [3, 1], operation: subtract, m: 32707}
    init_by: low_bit
  - {name: from-RAND, type: gfsr, lags: [250, 103], init: RAND, init_by: low_bit}
matrix:
  - {test: dtuple, params: {dimension: 3, width: 3, samples: 5000, repeats: 1000}}
  - {test: walk, params: {length: 1000, samples: 1e6}}
exclude: {generator: from-RAND, seed: 14159}   # the same stream as from 12345
profiles:
  quick: {params: {repeats: 100}}

expect:
  - says: Seeded from LF(3, 1, 32707, −), as Marsaglia advises, every bit passes.
    where: {generator: Marsaglia, test: dtuple}
    verdict: pass
  - says: The source matters. RAND's lowest bit alternates, and spoils every bit.
    where: {generator: from-RAND, test: dtuple}
    verdict: fail
  - says: No seeding cures the recurrence itself, which still biases a random walk.
    where: {test: walk}
    verdict: fail
