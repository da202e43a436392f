package param

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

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
	case Text:
		if value = text; text == "" {
			err = errors.New("must not be empty")
		}
	case Interval:
		value, err = interval(text)
	default:
		if want := map[Kind]string{Path: "string", Paths: "[]string", Command: "param.Program", Generator: "*stream.Generator"}[d.Kind]; fmt.Sprintf("%T", value) != want {
			err = fmt.Errorf("must be a %s, not a %T", want, value)
		}
	}
	if err != nil {
		return nil, Errorf(d.Name, "%v", err)
	}
	return value, nil
}

// interval writes both ends of "low..high" plainly. An integer stays exact.
func interval(text string) (string, error) {
	ends := strings.Split(text, "..")
	if len(ends) != 2 || strings.Contains(text, "...") {
		return "", fmt.Errorf("must be the lowest and the highest value, such as 1..6 or -1..1, not %.40q", text)
	}
	var values [2]big.Float
	for i, end := range ends {
		end = strings.TrimSpace(end)
		if n, err := number.Integer(end); err == nil {
			ends[i] = n.String()
			values[i].SetInt(n)
			continue
		}
		x, err := number.Real(end)
		if err != nil {
			return "", err
		}
		ends[i] = strconv.FormatFloat(x, 'g', -1, 64)
		values[i].SetFloat64(x)
	}
	if values[0].Cmp(&values[1]) >= 0 {
		return "", fmt.Errorf("must run upwards, and %s is not below %s", ends[0], ends[1])
	}
	return ends[0] + ".." + ends[1], nil
}
