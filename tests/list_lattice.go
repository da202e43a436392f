package tests

import "github.com/rnglab/rnglab/internal/stattest"

var latticeTests = []*stattest.Test{clusterTest, wolffTest, endToEndTest, hullTest, pairsTest, bitmapTest}
