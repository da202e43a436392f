description: Which bits, laid out on a lattice, form too many or too few small clusters?
test: cluster
rule: thesis
reference: GGL
seeds: [12345, 667790]
params: {size: 200, samples: 1e4}
matrix:
  - generators: [GGL, R250, R1279, RAND, RAN3, {name: RAN3F, use: RAN3, filter: float32}]
  - {generators: RANMAR, params: {bits: {from: 1, to: 31}}}   # it has only 24, but the thesis read 31
  # The thesis gives no sizes for its check on a larger lattice. This reads as many numbers, for the two with bits in doubt.
  - {generators: [RAND, RAN3F], params: {size: 500, samples: 1600}}
profiles:
  quick: {params: {samples: 250}, exclude: {size: 500}, skip: [g_prime, skewness, kurtosis]}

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
  - says: RAND's top 6 bits pass.
    where: {generator: RAND, bit: {from: 1, to: 6}}
    verdict: pass
  - says: Its lower bits, whose periods are short, fail.
    where: {generator: RAND, size: 200, bit: {from: 14, to: 31}}
    verdict: fail
  - says: So do those from bit 7 on, most of which no other test finds.
    where: {generator: RAND, size: 200, bit: {from: 7, to: 13}}
    verdict: fail
    skip_in: quick
  - says: The same bits of RAND fail on a larger lattice.
    where: {generator: RAND, size: 500, bit: [{from: 8, to: 13}, {from: 15, to: 31}]}
    verdict: fail
  - says: So do its bits 7 and 14.
    where: {generator: RAND, size: 500, bit: [7, 14]}
    verdict: fail
    differs:
      verdict: pass
      because: >-
        These bits repeat, so which way they move S₁₇ depends on how the period falls on the lattice. With a side
        of 500 it nearly cancels for these two. The thesis gives no figures for this check.
  - says: RAN3's top 4 bits fail, because its range of 10⁹ does not fill 30 bits.
    where: {generator: [RAN3, RAN3F], bit: {from: 1, to: 4}}
    verdict: fail
    skip_in: quick
  - says: Its middle bits pass.
    where: {generator: [RAN3, RAN3F], bit: {from: 5, to: 24}}
    verdict: pass
  - says: Read as a float, its lowest bits fail.
    where: {generator: RAN3F, bit: {from: 25, to: 30}}
    verdict: fail
  - says: The thesis blames RAN3 itself for those bits.
    where: {generator: RAN3, bit: {from: 25, to: 30}}
    verdict: fail
    differs: {verdict: pass, because: "They are lost in rounding to a float; as exact integers they are sound."}
  - says: For GGL, the histogram of S₁₇ is Gaussian.
    where: {generator: GGL, size: 200}
    kurtosis: {about: 0}
    skewness: {about: 0}
    differs:
      skewness: {about: 0.06}
      because: It leans by 0.06, too little to see in a figure, and by half that with a side of 500.

  # The appendices: g′ of each bit in two runs.
  - says: g′ of each bit of GGL.
    where: {generator: GGL, size: 200, bit: {from: 1, to: 31}}
    g_prime:
      along: bit
      about:
        - [1.906, 0.215, 1.005, 2.160, 0.389, 0.846, 1.787, 1.666, 0.122, 1.284, 1.734, 0.437, 0.027, 2.557, 0.782, 0.324,
           1.428, 1.959, 0.199, 0.759, 2.266, 0.977, 0.694, 1.663, 1.945, 0.153, 0.882, 2.283, 0.416, 0.567, 1.382]
        - [1.806, 1.888, 0.117, 1.188, 2.364, 0.710, 0.291, 1.338, 1.171, 0.020, 1.227, 1.876, 0.438, 0.225, 2.408, 0.824,
           0.456, 1.922, 2.313, 0.288, 1.304, 2.598, 1.412, 0.851, 1.712, 2.198, 0.044, 1.124, 1.995, 0.029, 0.531]
  - says: g′ of each bit of R250.
    where: {generator: R250, size: 200, bit: {from: 1, to: 31}}
    g_prime:
      along: bit
      about:
        - [0.697, 0.447, 0.259, 0.815, 0.054, 0.685, 0.447, 1.440, 1.134, 1.221, 0.939, 0.173, 0.244, 0.558, 1.223, 0.042,
           1.572, 1.079, 0.075, 0.164, 0.809, 2.134, 0.907, 1.034, 0.247, 0.072, 0.226, 1.694, 1.325, 0.675, 1.600]
        - [1.218, 0.383, 0.496, 0.038, 1.627, 0.059, 0.494, 1.275, 1.936, 1.384, 0.055, 0.205, 1.471, 0.290, 0.018, 0.130,
           0.472, 0.008, 1.489, 0.362, 0.056, 0.646, 1.370, 0.535, 0.536, 0.024, 1.372, 0.163, 0.179, 0.250, 0.692]
  - says: g′ of each bit of R1279.
    where: {generator: R1279, size: 200, bit: {from: 1, to: 31}}
    g_prime:
      along: bit
      about:
        - [0.733, 0.185, 0.420, 0.186, 1.523, 0.192, 0.838, 0.040, 0.768, 0.864, 0.298, 0.457, 0.985, 1.032, 0.740, 0.231,
           0.767, 0.013, 1.097, 1.750, 0.613, 0.433, 1.066, 1.309, 1.540, 1.055, 0.183, 1.161, 0.303, 0.087, 1.726]
        - [0.666, 0.535, 1.678, 0.715, 1.885, 1.874, 1.829, 1.542, 0.391, 1.079, 1.864, 0.461, 1.277, 0.743, 0.406, 0.903,
           1.602, 1.873, 0.460, 1.835, 0.612, 2.704, 0.816, 1.544, 0.797, 0.172, 0.993, 0.544, 0.185, 1.389, 1.230]
  - says: g′ of each bit of RANMAR.
    where: {generator: RANMAR, size: 200, bit: {from: 1, to: 24}}
    g_prime:
      along: bit
      about:
        - [1.640, 0.131, 0.254, 0.649, 0.921, 1.548, 0.340, 0.234, 0.579, 0.494, 1.274, 0.580, 0.803, 0.635, 3.335, 0.523,
           0.131, 0.132, 0.883, 1.190, 1.098, 0.076, 0.386, 0.396]
        - [1.355, 0.219, 1.584, 1.498, 1.995, 0.073, 1.667, 1.233, 0.916, 1.090, 0.359, 1.948, 0.132, 1.202, 0.546, 1.227,
           0.812, 1.548, 0.113, 0.764, 0.789, 0.467, 0.798, 0.755]
  - says: g′ of each bit of RAN3F.
    where: {generator: RAN3F, size: 200, bit: {from: 1, to: 25}}
    g_prime:
      along: bit
      about:
        - [18.39, 19.85, 20.26, 11.18, 0.602, 0.679, 0.599, 0.341, 0.082, 1.107, 0.488, 0.798, 0.207, 0.535, 1.310, 0.911,
           0.470, 1.570, 0.675, 1.276, 0.489, 0.181, 1.520, 1.922, 4424]
        - [21.03, 20.61, 20.15, 14.62, 0.130, 1.338, 0.038, 0.121, 0.807, 2.280, 1.356, 0.767, 2.492, 0.039, 1.866, 0.766,
           1.429, 0.161, 0.681, 0.111, 1.069, 1.268, 0.285, 1.151, 4542]
  - says: g′ of each bit of RAND.
    where: {generator: RAND, size: 200, bit: [{from: 1, to: 20}, 22, 23]}
    g_prime:
      along: bit
      about:
        - [0.853, 0.001, 0.804, 0.613, 0.959, 1.045, 4.290, 6.929, 6.533, 7.187, 13.29, 4.424, 8.829, 89.09, 142.2, 193.0,
           128.0, 929.7, 1485, 2812, 5968, 8868]
        - [0.606, 0.364, 0.656, 0.564, 0.980, 1.682, 4.282, 7.253, 6.374, 7.690, 12.40, 4.348, 9.594, 93.68, 144.8, 209.6,
           141.5, 1063, 1343, 2858, 6458, 5720]
  - says: The appendices show ∞, for over 10⁵, at the other bits of RAND.
    where: {generator: RAND, size: 200, bit: [21, 24]}
    g_prime: {min: 1e5}
    differs:
      g_prime: {min: 1e4}
      because: The ∞ seems to stand for over 10⁴. No printed value is larger, and those just under it match ours.

cite: >-
  I. Vattulainen, New Tests of Random Numbers for Simulations in Physical Systems, licentiate thesis,
  Tampere University of Technology, 1994, arXiv:cond-mat/9411062.
story: {title: New tests of random numbers, chapter: Single bits, order: 14}
