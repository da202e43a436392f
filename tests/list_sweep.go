package tests

import "github.com/rnglab/rnglab/internal/stattest"

var sweepTests = []*stattest.Test{walkTest, nblockTest}
