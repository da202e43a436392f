description: How rare can a periodic defect be, and the cluster test still find it?
test: cluster
rule: thesis
generators: GGL
reference: GGL   # without the defect, and on all its bits
seeds: [12345, 667790]
inject: {bit: 16, period: {from: 1, to: 200}}   # the thesis does not say which bit it set
params: {bits: 16, size: 200, samples: 1e4}
profiles:
  quick: {params: {samples: 200}}

expect:
  - says: The shortest periods are found.
    where: {inject_period: [{from: 1, to: 5}, {from: 7, to: 17}]}
    verdict: fail
  - says: So is every other period up to about 60.
    where: {inject_period: [6, {from: 18, to: 42}, 44, 45, {from: 47, to: 60}]}
    verdict: fail
    skip_in: quick
  - says: That includes 43 and 46.
    where: {inject_period: [43, 46]}
    verdict: fail
    differs:
      verdict: pass
      because: >-
        Chance. These two move g′ by about 3, which is the threshold, so both seeds reject about one time in four.
    skip_in: quick
  - says: Some longer ones are found too, whose defects line up on the lattice.
    where: {inject_period: [80, 100, 200]}
    verdict: fail
    skip_in: quick

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Single bits, order: 17}
