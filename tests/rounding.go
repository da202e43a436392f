package tests

import (
	"math"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// mostRoundingSigmas is how far rounding may move a mean, in standard errors.
// It makes a p-value of 10⁻⁵ a tenth too small.
const mostRoundingSigmas = 0.1

// checkRounding refuses a run in which a flaw of M alone would show, given that
// it moves a mean by perRoot·√samples standard errors.
func checkRounding(perRoot float64, p param.Values, g *stream.Generator, flaw string) error {
	if perRoot*math.Sqrt(float64(p.Int("samples"))) <= mostRoundingSigmas {
		return nil
	}
	return param.Errorf("samples", "the stream is too coarse: M = %v %s, which alone would show from %d samples on",
		g.Range.M(), flaw, 1+int64(math.Pow(mostRoundingSigmas/perRoot, 2)))
}
