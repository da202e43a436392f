// Package tests holds the statistical tests, one file a test.
//
// Its function serves the rest of rnglab. To test a generator from Go, use
// the package github.com/rnglab/rnglab.
package tests

import (
	"slices"

	"github.com/rnglab/rnglab/internal/stattest"
)

// All returns every test.
func All() []*stattest.Test { return slices.Concat(sweepTests, latticeTests, otherTests) }
