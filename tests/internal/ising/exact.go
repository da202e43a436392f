package ising

import "math"

// Coupling is the critical K = J/kT, which is ½·ln(1 + √2).
const Coupling = 0.440686793509771512616304662490

// Exact returns, at the critical coupling, the mean of Σsᵢsⱼ/L² and the specific
// heat, which is K² times the variance of Σsᵢsⱼ over L².
//
// Kaufman's partition function of the torus is ½(2sinh 2K)^(L²/2)·(Z₁ + Z₂ + Z₃ + Z₄).
// Z₁ and Z₂ are ∏2cosh(Lγₖ/2) and ∏2sinh(Lγₖ/2) over odd k < 2L, and Z₃ and Z₄ are the
// same over even k. At this coupling cosh γₖ = 2 − cos(πk/L), with γₖ′ = 0 and
// γₖ″ = 16/sinh γₖ, but for γ₀ = 0, with γ₀′ = 4 and γ₀″ = −4√2. So Z₄ vanishes, and
// the other three have no slope.
func Exact(size int) (energy, specificHeat float64) {
	side := float64(size)
	// Each product is divided by ∏exp(Lγₖ/2) over odd k, so that none overflows. z4 is Z₄′/2L.
	z1, z2, z3, z4 := 1.0, 1.0, 2.0, 2.0
	bend1, bend2, bend3 := 0.0, 0.0, side/2 // Z″/(8L·Z)
	var excess float64
	gamma := func(k int) float64 { return 2 * math.Asinh(math.Sin(math.Pi*float64(k)/(2*side))) }
	for k := 0; k < 2*size; k += 2 {
		even, odd := gamma(k), gamma(k+1)
		excess += even - odd
		z1 *= 1 + math.Exp(-side*odd)
		z2 *= 1 - math.Exp(-side*odd)
		bend1 += math.Tanh(side*odd/2) / math.Sinh(odd)
		bend2 += 1 / math.Tanh(side*odd/2) / math.Sinh(odd)
		if k > 0 {
			z3 *= 1 + math.Exp(-side*even)
			z4 *= 1 - math.Exp(-side*even)
			bend3 += math.Tanh(side*even/2) / math.Sinh(even)
		}
	}
	scale := math.Exp(side * excess / 2)
	sum := z1 + z2 + float64(z3*scale)
	slope := 2 / side * z4 * scale / sum
	bend := 8/side*(z1*bend1+z2*bend2+z3*scale*bend3)/sum - math.Sqrt2*slope
	return math.Sqrt2 + slope, Coupling * Coupling * (bend - side*side*slope*slope - 2)
}
