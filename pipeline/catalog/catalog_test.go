package catalog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

func TestJoinNamesWhatIsWrongWithAnEntry(t *testing.T) {
	for want, spoil := range map[string]func(*stattest.Test){
		"":                           func(*stattest.Test) {},
		"more than one test named":   func(test *stattest.Test) { test.Name = "walk" },
		"plain name":                 func(test *stattest.Test) { test.Name = "../up" },
		"either Count or Sweep":      func(test *stattest.Test) { test.Sweep = nil },
		`"seed" is repeated`:         func(test *stattest.Test) { test.Columns = []table.Column{{Name: "seed"}} },
		"must be a int64":            func(test *stattest.Test) { test.Params = []param.Decl{{Name: "n", Default: 5}} },
		"an Int, a Real or a Choice": func(test *stattest.Test) { test.Params = []param.Decl{{Name: "n", Kind: param.Path}} },
		`no detail "absent"`:         func(test *stattest.Test) { test.Figures = []table.Figure{{Detail: "absent"}} },
	} {
		mine := *BuiltIn().Tests[0]
		mine.Name = "mine"
		spoil(&mine)
		if _, err := Join(BuiltIn(), &Catalog{Tests: []*stattest.Test{&mine}}); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
