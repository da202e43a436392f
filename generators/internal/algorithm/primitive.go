package algorithm

import (
	"fmt"
	"math/big"
	"sync"

	"github.com/rnglab/rnglab/internal/gf2"
)

// These limits keep a decision to some 30 ms, so that a spec with a hundred generators is soon read.
const (
	mostPrimitivityWork = 1e7  // word operations, in the test of irreducibility
	mostFactoredDegree  = 1024 // above it, no factors of 2^degree − 1 are sought
)

// lagWarnings is primitivityWarnings for the polynomial of lags, largest first.
func lagWarnings(lags []int64) []string {
	exponents := []int{0}
	for _, lag := range lags {
		exponents = append(exponents, int(lag))
	}
	return primitivityWarnings(fmt.Sprint("the lags ", lags), gf2.Of(exponents...))
}

// primitivityWarnings returns a warning if p, which has the term 1, is proved
// not to be primitive.
func primitivityWarnings(subject string, p gf2.Poly) []string {
	key := fmt.Sprint(p.Exponents())
	short, known := decided.Load(key)
	if !known {
		short = notPrimitive(p)
		decided.Store(key, short)
	}
	if !short.(bool) {
		return nil
	}
	return []string{fmt.Sprintf("the polynomial of %s is not primitive, so the period falls short of the most that this size allows", subject)}
}

// decided keeps what notPrimitive has found, since many generators of a spec may share their lags.
var decided sync.Map

func notPrimitive(p gf2.Poly) bool {
	// The mirror image is primitive if p is, and may be quicker to reduce by.
	if mirror := gf2.Of(append(p.Lags(), 0)...); squaringWork(mirror) < squaringWork(p) {
		p = mirror
	}
	work, terms := squaringWork(p)*float64(p.Degree()), p.Exponents()
	if sieve := float64(len(terms) << (largestField + 1)); sieve < min(work, mostPrimitivityWork/2) && hasSmallFactor(terms) {
		return true
	}
	return work <= mostPrimitivityWork && (!p.Irreducible() || hasShortOrder(p))
}

// largestField is the largest d for which roots are sought in GF(2ᵈ).
const largestField = 16

// hasSmallFactor reports whether the polynomial with these exponents has a factor of degree
// up to largestField: a root in one of the fields. Most long ones do, and are spared the full test.
func hasSmallFactor(exponents []int) bool {
	for _, powers := range fields() {
		for root := range powers {
			var sum uint16
			for _, e := range exponents {
				sum ^= powers[int64(root)*int64(e)%int64(len(powers))]
			}
			if sum == 0 {
				return true
			}
		}
	}
	return false
}

// fields holds the powers of a primitive element of each field that lies in no larger one.
var fields = sync.OnceValue(func() (all [][]uint16) {
	for d := largestField/2 + 1; d <= largestField; d++ {
		var powers []uint16
		for modulus := 1<<d | 1; len(powers) != 1<<d-1; modulus += 2 {
			powers = powers[:0]
			for x := 1; x != 1 || len(powers) == 0; x = min(x<<1, x<<1^modulus) {
				powers = append(powers, uint16(x))
			}
		}
		all = append(all, powers)
	}
	return all
})

// squaringWork returns about how many word operations a square modulo p takes.
func squaringWork(p gf2.Poly) float64 {
	terms := p.Exponents()
	gap := min(64, p.Degree()-terms[len(terms)-2])
	return float64(p.Degree()) * min(float64(len(terms))/float64(gap), float64(len(p)))
}

// hasShortOrder reports whether x is found to have an order below 2^degree − 1
// modulo the irreducible p. Up to degree 64, none is missed.
func hasShortOrder(p gf2.Poly) bool {
	if p.Degree() > mostFactoredDegree {
		return false
	}
	full := lessOne(twoTo(p.Degree()))
	for _, factor := range mersenneFactors(p.Degree()) {
		if p.PowerOfX(factor.Quo(full, factor)).Degree() == 0 {
			return true
		}
	}
	return false
}

// mersenneFactors splits 2ⁿ − 1 as far as a short search goes. A prime that
// first divides 2ᵈ − 1 is 1 modulo d, which leaves few to try.
func mersenneFactors(n int) (factors []*big.Int) {
	rest, remainder := lessOne(twoTo(n)), new(big.Int)
	take := func(factor *big.Int) {
		factors = append(factors, factor)
		for remainder.Rem(rest, factor).Sign() == 0 {
			rest.Quo(rest, factor)
		}
	}
	for d := 2; d <= n; d++ {
		if n%d != 0 {
			continue
		}
		part, trial := new(big.Int).GCD(nil, nil, rest, lessOne(twoTo(d))), new(big.Int)
		for k := 1; k <= 4096 && part.BitLen() > 1; k++ {
			if remainder.Rem(part, trial.SetInt64(int64(k*d+1))).Sign() == 0 {
				take(new(big.Int).Set(trial))
				part.GCD(nil, nil, part, rest)
			}
		}
		if part.BitLen() > 1 {
			take(part)
		}
	}
	return factors
}
