package tests

import "github.com/rnglab/rnglab/internal/stattest"

var otherTests = []*stattest.Test{
	equidistributionTest, dtupleTest, rankTest, conditionTest, gaussianTest,
	uniformityTest, spectralTest, periodTest, eigenvaluesTest,
}
