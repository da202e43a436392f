package main

import (
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/checks"
)

func TestGas(t *testing.T) { checks.Test(t, gas, param.Values{"shells": 5, "samples": 10_000}) }
