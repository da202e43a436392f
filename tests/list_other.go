package tests

import "github.com/rnglab/rnglab/internal/stattest"

var otherTests = []*stattest.Test{}
