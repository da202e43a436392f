// Package tests holds the statistical tests, one file a test.
//
// Its function serves the rest of rnglab. To test a generator from Go, use
// the package github.com/rnglab/rnglab.
package tests

import "github.com/rnglab/rnglab/internal/stattest"

// All returns every test.
func All() []*stattest.Test {
	return []*stattest.Test{
		walkTest, nblockTest, clusterTest, wolffTest,
		equidistributionTest, dtupleTest, rankTest, conditionTest, gaussianTest,
		uniformityTest, endToEndTest, hullTest, eigenvaluesTest,
		spectralTest, periodTest, pairsTest, bitmapTest,
	}
}
