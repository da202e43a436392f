// Package tests holds the built-in statistical tests, one file a test. Package
// stattest says what a test is, and so how to write one more.
package tests

import "github.com/rnglab/rnglab/tests/stattest"

// All returns every test, in the order of the battery. That leaves out gaussian,
// which judges a method and not a generator; spectral, which needs a congruence;
// period, which reads its stream twice; and eigenvalues, which is slow and weak.
func All() []*stattest.Test {
	return []*stattest.Test{
		nblockTest, walkTest, endToEndTest, hullTest, wolffTest, uniformityTest, conditionTest,
		equidistributionTest, clusterTest, dtupleTest, rankTest,
		recurrenceTest, linearTest, wideRankTest, bitPairsTest, replayTest, birthdayTest, collisionTest, serialTest, lagCorrelationTest, gapsTest, tailsTest,
		overlapTest, crossCorrelationTest, metropolisTest,
		gaussianTest, eigenvaluesTest, spectralTest, periodTest, pairsTest, bitmapTest,
	}
}
