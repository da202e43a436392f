// Rnglab tests random number generators for the correlations that spoil Monte
// Carlo simulations. `rnglab help` lists its commands.
package main

import (
	"github.com/rnglab/rnglab/cmd/cli"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

func main() { cli.Main(catalog.BuiltIn()) }
