// Package number reads numbers as people type them, and writes them for people.
package number

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

const (
	longestText = 100
	// Room for 2^64 and for arithmetic on the way to it; 9^9^9 is never computed.
	mostBits = 256
)

var (
	literal   = regexp.MustCompile(`^(?i)(0x[0-9a-f]+(_[0-9a-f]+)*|(\d+(_\d+)*(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?)`)
	grouped   = regexp.MustCompile(`^[+-]?\d{1,3}([,.' \x{a0}\x{202f}]\d{3})+$`)
	dotted    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}\.\d{3}$`)
	withComma = regexp.MustCompile(`^[+-]?\d+,\d+([eE][+-]?\d+)?$`)

	errSyntax   = errors.New("is not a whole number; write it like 1000000, 1_000_000, 1e6, 2^31-1 or 0x7fffffff")
	errFraction = errors.New("is not a whole number")
	errTooLarge = errors.New("is too large")
)

// Integer reads text exactly: 1000000, 1_000_000, 1e6, 1.0e+6, 10^6, 2^31-1,
// 2**20, 4*10^8 or 0x7fffffff. A leading zero does not mean octal.
func Integer(text string) (*big.Int, error) {
	text = strings.TrimSpace(text)
	if len(text) > longestText {
		return nil, fmt.Errorf("%.20q… is too long for a number", text)
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return big.NewInt(n), nil
	}
	if dotted.MatchString(text) {
		return nil, fmt.Errorf("%q is not a whole number; if the point separates thousands, leave it out or use _", text)
	}
	p := parser{rest: strings.NewReplacer("**", "^", "−", "-").Replace(text)}
	value := p.sum()
	if p.err == nil && p.rest != "" {
		p.err = errSyntax
	}
	switch {
	case p.err == nil:
		return value, nil
	case grouped.MatchString(text):
		return nil, fmt.Errorf("%q has a thousands separator; leave it out or use _", text)
	case withComma.MatchString(text):
		return nil, fmt.Errorf("%q has a comma; write one whole number, or a list as [1, 2]", text)
	}
	return nil, fmt.Errorf("%q %w", text, p.err)
}

// Big reads an Integer from least to most, or to 2^64 if most is 0.
func Big(text string, least, most int64) (*big.Int, error) {
	n, err := Integer(text)
	switch {
	case err != nil:
		return nil, err
	case n.Cmp(big.NewInt(least)) < 0:
		return nil, fmt.Errorf("must be at least %d, not %v", least, n)
	case most != 0 && n.Cmp(big.NewInt(most)) > 0:
		return nil, fmt.Errorf("must be at most %d, not %v", most, n)
	case n.Cmp(new(big.Int).Lsh(big.NewInt(1), 64)) > 0:
		return nil, fmt.Errorf("must be at most 2^64, not %v", n)
	}
	return n, nil
}

// Int64 reads an Integer from least to most.
func Int64(text string, least, most int64) (int64, error) {
	n, err := Big(text, least, most)
	if err != nil {
		return 0, err
	}
	return n.Int64(), nil
}

// Real reads a finite real number, or anything that Integer reads.
func Real(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if x, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return x, nil
	}
	if n, err := Integer(text); err == nil {
		x, _ := n.Float64()
		return x, nil
	}
	if withComma.MatchString(text) {
		return 0, fmt.Errorf("%q has a comma; use a decimal point, and no thousands separator", text)
	}
	return 0, fmt.Errorf("%.40q is not a number", text)
}

// parser evaluates sums of products of powers. After an error it yields zeros.
type parser struct {
	rest     string
	sawPower bool
	err      error
}

func (p *parser) take(operator string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(p.rest, " "), operator)
	if ok {
		p.rest = strings.TrimLeft(rest, " ")
	}
	return ok
}

func (p *parser) fail(err error) *big.Int {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
	return new(big.Int)
}

func (p *parser) sum() *big.Int {
	total := new(big.Int)
	for first := true; ; first = false {
		switch {
		case p.take("-"):
			total.Sub(total, p.product())
		case p.take("+") || first:
			total.Add(total, p.product())
		default:
			return total
		}
		// 100-200 is more likely meant as a range than as minus one hundred.
		if first && p.rest != "" && !p.sawPower {
			return p.fail(errSyntax)
		}
	}
}

func (p *parser) product() *big.Int {
	value := p.power()
	for p.take("*") {
		if value.Mul(value, p.power()).BitLen() > mostBits {
			return p.fail(errTooLarge)
		}
	}
	return value
}

func (p *parser) power() *big.Int {
	base := p.literal()
	if !p.take("^") {
		return base
	}
	p.sawPower = true
	exponent := p.literal()
	if exponent.BitLen() > 16 || int64(base.BitLen()-1)*exponent.Int64() > mostBits {
		return p.fail(errTooLarge)
	}
	return base.Exp(base, exponent, nil)
}

func (p *parser) literal() *big.Int {
	text := literal.FindString(p.rest)
	if text == "" {
		return p.fail(errSyntax)
	}
	p.rest = p.rest[len(text):]
	value, ok := new(big.Rat).SetString(strings.ReplaceAll(text, "_", ""))
	switch {
	case !ok:
		return p.fail(errSyntax)
	case !value.IsInt():
		return p.fail(errFraction)
	case value.Num().BitLen() > mostBits:
		return p.fail(errTooLarge)
	}
	return new(big.Int).Set(value.Num())
}
