package param

import (
	"cmp"
	"fmt"
	"math"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/suggest"
)

// Required reports whether the parameter must be given.
func (d Decl) Required() bool { return d.Default == nil && !d.Optional }

// Convert returns a value as the parameter's Go type, and refuses one out of bounds.
// A number may be of any type, or text such as "2^31-1". Of a list it takes one item.
func (d Decl) Convert(value any) (any, error) {
	most := cmp.Or(d.Max, math.MaxInt64)
	if n, ok := value.(int64); ok && d.Kind == Int && n >= d.Min && n <= most {
		return value, nil // a sweep has many
	}
	text, err := fmt.Sprint(value), error(nil)
	switch d.Kind {
	case Int, Ints:
		value, err = number.Int64(text, d.Min, most)
	case Big, Bigs:
		value, err = number.Big(text, d.Min, d.Max)
	case Real:
		var x float64
		if x, err = number.Real(text); err == nil && (x < float64(d.Min) || x > float64(most)) {
			err = fmt.Errorf("must be from %d to %d, not %v", d.Min, most, x)
		}
		value = x
	case Choice:
		return suggest.Choose(d.Name, text, d.Choices, func(c string) string { return c })
	default:
		if want := map[Kind]string{Path: "string", Command: "param.Program", Generator: "*stream.Generator"}[d.Kind]; fmt.Sprintf("%T", value) != want {
			err = fmt.Errorf("must be a %s, not a %T", want, value)
		}
	}
	if err != nil {
		return nil, Errorf(d.Name, "%v", err)
	}
	return value, nil
}
