package ising

import "math"

// ExactEnergy returns the mean of Σsᵢsⱼ/L² at the critical coupling.
//
// Kaufman's partition function of the torus is a sum of four products. At this
// coupling the fourth vanishes, and the derivative comes down to
//
//	√2 + (2/L)·Z₄′/(Z₁ + Z₂ + Z₃), with cosh γₖ = 2 − cos(πk/L),
//
// where Z₁ and Z₂ are ∏2cosh(Lγₖ/2) and ∏2sinh(Lγₖ/2) over odd k < 2L, Z₃ is the
// first over even k, and Z₄′ is twice the second over even k but 0.
func ExactEnergy(size int) float64 {
	side := float64(size)
	// Each product is divided by ∏exp(Lγₖ/2) over odd k, so that none overflows.
	z1, z2, z3, z4 := 1.0, 1.0, 2.0, 2.0
	var excess float64
	gamma := func(k int) float64 { return 2 * math.Asinh(math.Sin(math.Pi*float64(k)/(2*side))) }
	for k := 0; k < 2*size; k += 2 {
		even, odd := gamma(k), gamma(k+1)
		excess += even - odd
		z1 *= 1 + math.Exp(-side*odd)
		z2 *= 1 - math.Exp(-side*odd)
		if k > 0 {
			z3 *= 1 + math.Exp(-side*even)
			z4 *= 1 - math.Exp(-side*even)
		}
	}
	scale := math.Exp(side * excess / 2)
	return math.Sqrt2 + 2/side*z4*scale/(z1+z2+float64(z3*scale))
}
