description: What do the low bits of RAND look like on a lattice?
test: bitmap
generators: [RAND, GGL]
seeds: 12345
params: {bits: [21, 24, 27], size: 50}
profiles:
  quick: {}   # it is quick as it is

expect:   # Chance would move the count of ones among 2500 sites by about 25.
  - says: RAND's bit 27 repeats every 32 numbers, so it is too evenly balanced.
    where: {generator: RAND, bit: 27}
    ones: {value: 1250, within: 2}
  - says: GGL's bits are as balanced as coin tosses.
    where: {generator: GGL}
    ones: {value: 1250, within: 75}
