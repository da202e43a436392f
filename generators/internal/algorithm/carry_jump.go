package algorithm

import (
	"math/big"
	"slices"
)

// A generator with a carry is a congruence in disguise (Tezuka, L'Ecuyer and
// Couture, 1993). Read its numbers, from the oldest of the state on, as the
// digits of an endless integer in base M, lowest first. That integer is the
// fraction h/q, where q depends on the rule alone, and a step divides h by M
// modulo q.

// denominator returns q = 1 − Σ a·M^lag.
func (f carryRule) denominator() *big.Int {
	q := big.NewInt(1)
	for lag, a := range f.terms {
		power := bigPower(f.r.M(), lag)
		q.Sub(q, power.Mul(power, a))
	}
	return q
}

// numerator returns h for a state with these digits and no carry. A carry adds carry·M^order.
func (f carryRule) numerator(digits *big.Int) *big.Int {
	h := new(big.Int).Set(digits)
	for lag, a := range f.terms {
		term := new(big.Int).Mod(digits, bigPower(f.r.M(), f.order-lag))
		h.Sub(h, term.Mul(term, a).Mul(term, bigPower(f.r.M(), lag)))
	}
	return h
}

// jumpCost returns about how many nanoseconds a long jump takes.
func (f carryRule) jumpCost() float64 {
	words := float64(f.order*f.r.Width())/64 + 10
	return 150 * words * words
}

func (s *carrySource) Jump(n int64) error {
	s.jump(big.NewInt(n))
	return nil
}

func (s *carrySource) jump(n *big.Int) {
	if n.IsInt64() && float64(n.Int64()) < s.rule.jumpCost()/2 {
		s.pass(int(n.Int64()))
		return
	}
	// So many steps take any state onto its cycle, where −1 ≤ h/q ≤ 0.
	settle := 2*s.order + 8
	s.pass(settle)

	m, q := s.rule.r.M(), s.rule.denominator()
	scale, digits, word := bigPower(m, s.order), new(big.Int), new(big.Int)
	for _, x := range slices.Backward(s.state()) {
		digits.Add(digits.Mul(digits, m), word.SetUint64(x))
	}
	h := new(big.Int).SetUint64(s.carry)
	if s.rule.borrows {
		h.Neg(h)
	}
	h.Add(h.Mul(h, scale), s.rule.numerator(digits))
	size := new(big.Int).Abs(q)
	if h.Mod(h, size).Sign() == 0 {
		return // every number is 0, or every number is M − 1
	}
	s.enter(h, new(big.Int).Sub(n, big.NewInt(int64(settle))))
}

// enter takes the state that lies n steps after the one with the numerator h.
func (s *carrySource) enter(h, n *big.Int) {
	m, q := s.rule.r.M(), s.rule.denominator()
	scale, size, digits, word := bigPower(m, s.order), new(big.Int).Abs(q), new(big.Int), new(big.Int)
	h.Mod(h.Mul(h, new(big.Int).Exp(m, new(big.Int).Neg(n), size)), size)
	if q.Sign() > 0 {
		h.Sub(h, q)
	}

	digits.ModInverse(q.Mod(q, scale), scale)
	digits.Mod(digits.Mul(digits, h), scale)
	s.carry = h.Abs(h.Quo(h.Sub(h, s.rule.numerator(digits)), scale)).Uint64()
	for i := range s.order {
		digits.QuoRem(digits, m, word)
		s.state()[i] = word.Uint64()
	}
}
