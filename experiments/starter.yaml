# `rnglab plan FILE` checks this spec, and `rnglab run FILE` runs it.
description: From what length on does a shift-register generator bias a random walk?
test: walk                      # `rnglab list` shows the tests and generators

generators:
  - GGL
  - R31
  - {name: R127, type: gfsr, lags: [127, 63]}
  # - {name: mine, type: file, path: mine.bin, format: u32le}
  # - {name: theirs, type: command, command: [./gen, "{seed}"], format: u64le}
seeds: [12345, 667790, 14159]

params:                         # a list or a range is an axis: every value is run
  length: [20, {from: 40, to: 280, step: 40}]
  samples: 1e6

profiles:                       # chosen with --profile
  quick: {params: {samples: 2e5}}

expect:                         # the exit status is 1 if one is not met
  - where: {generator: GGL}
    verdict: pass
  - where: {generator: [R31, R127], length: 280}
    verdict: fail
