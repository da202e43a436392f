package schema

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rnglab/rnglab/tests/stattest"
)

// Check says what is wrong with a test's declaration.
func Check(t *stattest.Test) error {
	if t.Plan == nil || t.Evaluate == nil || (t.Count == nil) == (t.Sweep == nil) {
		return errors.New("it needs Plan, Evaluate, and either Count or Sweep")
	}
	for _, d := range t.Params {
		if _, ok := keyTypes[d.Kind]; !ok && d.Name != stattest.Bits.Name {
			return fmt.Errorf("its parameter %s must be an Int, a Real or a Choice", d.Name)
		}
		if value, err := d.Convert(d.Default); d.Default != nil && value != d.Default {
			return cmp.Or(err, fmt.Errorf("the default of %s must be a %T", d.Name, value))
		}
	}
	joined := Runs(t) // as expectations and reports see it
	var faults []error
	for _, d := range t.Supplements {
		joined.Columns, faults = append(joined.Columns, d.Columns...), append(faults, Supplement(t, d).Check())
	}
	faults = append(faults, joined.Check())
	for _, d := range t.Details {
		faults = append(faults, Detail(t, d).Check())
	}
	for _, f := range t.Figures {
		i := slices.IndexFunc(t.Details, func(d stattest.Detail) bool { return d.Name == f.Detail })
		if i < 0 || min(Detail(t, t.Details[i]).Index(f.X), Detail(t, t.Details[i]).Index(f.Y)) < 0 {
			return fmt.Errorf("it has no detail %q with the columns %q and %q for its figure", f.Detail, f.X, f.Y)
		}
	}
	return errors.Join(faults...)
}
