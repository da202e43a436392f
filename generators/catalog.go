// Package generators holds the random number generators, one file an
// algorithm. Filters and outside sources are generators too.
//
// Its functions serve the rest of rnglab. To test a generator from Go, use
// the package github.com/rnglab/rnglab.
package generators

import (
	"slices"

	"github.com/rnglab/rnglab/internal/stream"
)

// Named returns the generators that a name alone selects.
func Named() []stream.Named { return slices.Concat(thesisNamed, classicNamed, modernNamed) }

// Families returns the types that a spec can give parameters to.
func Families() []*stream.Family {
	return slices.Concat(thesisFamilies, classicFamilies, outsideFamilies)
}

// Filters returns the filters.
func Filters() []*stream.Filter { return filters }
