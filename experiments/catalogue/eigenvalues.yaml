description: Do 50 × 50 Gaussian matrices made from one bit of a generator have the right number of real eigenvalues?
test: eigenvalues
generators:   # Each builds 31-bit words from one bit: the highest or the lowest.
  - {name: GGL-1, use: GGL, filter: {bit_plane: 1}}
  - {name: GGL-31, use: GGL, filter: {bit_plane: 31}}
  - {name: R250-1, use: R250, filter: {bit_plane: 1}}
  - {name: R250-31, use: R250, filter: {bit_plane: 31}}
  - {name: RANMAR-1, use: RANMAR, filter: {bit_plane: 1}}
  - {name: RANMAR-24, use: RANMAR, filter: {bit_plane: 24}}
  - {name: RAND-1, use: RAND, filter: {bit_plane: 1}}
  - {name: RAND-31, use: RAND, filter: {bit_plane: 31}}
params: {size: 50, method: box_muller, samples: 2000}
exclude: {generator: RAND-31, seed: 14159}   # the same stream as from 12345
profiles:
  quick: {seeds: 12345, params: {samples: 200}, exclude: []}

expect:
  - says: The test finds nothing, not even in R250, and so has little power.
    where: {generator: [GGL-1, GGL-31, R250-1, R250-31, RANMAR-1, RANMAR-24, RAND-1]}
    verdict: pass
    mean_real: {about: 6.0995}   # Edelman's expectation
  - says: The thesis found nothing in any generator.
    where: {generator: RAND-31}
    verdict: pass
    differs: {verdict: fail, because: "RAND's lowest bit alternates, so its words take only two values. The thesis made only a few runs, and may not have tried it."}
