description: Does keeping only every k-th number of R250 cure the Wolff simulation?
test: wolff
rule: thesis
generators: R250
k: [{from: 1, to: 12}, 16, 24, 32, 48, 64, 128, 256]
seeds: 12345
params: {size: 16, warmup: 1e4, samples: 1e7}
profiles:
  quick: {k: [2, 3, 5, 64], params: {warmup: 1e3, samples: 2e6}}

expect:
  - says: A power of two does not, since those numbers obey the same recurrence.
    where: {k: [1, 2, 4, 8, 16, 32, 64, 128, 256]}
    verdict: fail
  - says: Every other k that was tried does.
    where: {k: [3, 5, 6, 7, 9, 10, 11, 12, 24, 48]}
    verdict: pass
