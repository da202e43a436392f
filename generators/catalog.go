// Package generators holds the random number generators, one file an
// algorithm. Filters and outside sources are generators too.
//
// Its functions serve the rest of rnglab. To test a generator from Go, use
// the package github.com/rnglab/rnglab.
package generators

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/stream"
)

// Named returns the generators that a name alone selects.
func Named() []stream.Named { return named }

// aliases are short for a name, or spare a shell its stars.
var aliases = map[string]string{
	"philox":       "Philox4x32-10",
	"xoshiro256ss": "xoshiro256**",
	"xoshiro256pp": "xoshiro256++",
}

// Lookup returns the named generator, in any letter case.
func Lookup(name string) (stream.Named, bool) {
	name = cmp.Or(aliases[strings.ToLower(name)], name)
	for _, g := range named {
		if strings.EqualFold(g.Name, name) {
			return g, true
		}
	}
	return stream.Named{}, false
}

var families = []*stream.Family{
	gfsrFamily, lcgFamily,
	recursiveFamily, fibonacciFamily, tauswortheFamily, twistedFamily,
	addWithCarryFamily, subtractWithBorrowFamily, multiplyWithCarryFamily,
	inversiveFamily, blumFamily, middleSquareFamily,
	combinedFamily, maclarenMarsagliaFamily, baysDurhamFamily,
}

// Families returns the types that a spec can give parameters to.
func Families() []*stream.Family {
	return slices.Concat(families, outsideFamilies)
}

// Filters returns the filters.
func Filters() []*stream.Filter { return filters }
