description: Do successive pairs of numbers fill the square, or lie on a lattice?
test: pairs
seeds: 12345
matrix:   # The lattices show only in a thin strip of the square, stretched sideways.
  - generators: [GGL, PCG64]
    params: {samples: 5000, zoom: 1000}
  - generators:   # A shift register's pattern depends on its first table.
      - {name: R17, type: gfsr, lags: [17, 3]}
      - {name: R17-by-bit, type: gfsr, lags: [17, 3], init_by: bit}
    params: {samples: 1000, zoom: 128}   # the strip holds 1023 pairs, which takes two periods to visit
profiles:
  quick: {}   # it is quick as it is

expect:
  - says: The strip gets its 5000 pairs. GGL's lie on 17 lines, where PCG64's fill it.
    where: {generator: [GGL, PCG64]}
    points: 5000
  - says: It gets 1000 pairs from the shift register with lags 17 and 3, in a regular pattern.
    where: {generator: [R17, R17-by-bit]}
    points: 1000
