package verdict

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// This file sets random figures beside ours: whether they fit within sampling
// error, and whether that error leaves the fit worth anything.

const (
	// sigmas is how many standard deviations of their difference two figures may lie apart.
	sigmas = 3
	// misfitLevel is the chance of each of misfit's three false alarms, which add up to that of 3σ.
	misfitLevel = 0.001
	// sharedNoise is the correlation allowed for between a curve's points, which read the same streams.
	sharedNoise = 0.5

	wrongFigure = 3    // the factor by which a figure is plainly wrong
	wrongShare  = 0.5  // the distance by which a share is
	wrongOnset  = 1.25 // the factor by which an onset is
)

// noise returns the standard deviation of a row's value, if its mean is mean.
func (q quantity) noise(row table.Row, mean float64) float64 {
	if q.name == "share" {
		return math.Sqrt(mean * (1 - mean) / row.Real("runs"))
	}
	if q.test.Noise[q.name] == nil {
		return row.Real(q.name + "_error")
	}
	params := param.Values{}
	for _, d := range q.test.Params {
		params[d.Name] = row.Get(d.Name)
	}
	return q.test.Noise[q.name](mean, params)
}

// spread returns the mean variance of one of the rows about mean, and how many
// of them are independent: those of one seed are not.
func (q quantity) spread(rows table.Rows, mean float64) (variance, independent float64) {
	for _, row := range rows {
		deviation := q.noise(row, mean)
		variance += deviation * deviation / float64(len(rows))
	}
	return variance, float64(len(rows.Groups("seed")))
}

// nearestOf returns the point of the figures' span that is nearest to x.
func nearestOf(figures []float64, x float64) float64 {
	return min(max(x, slices.Min(figures)), slices.Max(figures))
}

// measured returns the mean of figures that come with their errors, and its variance.
func measured(w spec.Want) (mean, variance float64) {
	deviation := floats.Norm(w.Errors, 2) / float64(len(w.Errors))
	return stat.Mean(w.About, nil), deviation * deviation
}

// withinErrors reports whether each row is within the errors of both from such figures.
// The limit widens with the rows, so that together they miss as seldom as one does at 3σ.
func (q quantity) withinErrors(c comparison) bool {
	theirs, variance := measured(c.Want)
	limit := chiSquareAt(math.Erfc(sigmas/math.Sqrt2)/float64(len(c.rows)), 1)
	return !slices.ContainsFunc(c.rows, func(row table.Row) bool {
		ours := row.Real(q.name)
		deviation := q.noise(row, (ours+theirs)/2)
		return !((ours-theirs)*(ours-theirs) <= limit*(variance+deviation*deviation))
	})
}

// coarser reports whether our error is several times the published one, and could hide what that shows.
func (q quantity) coarser(c comparison) bool {
	if c.Want.Errors == nil {
		return false
	}
	_, theirs := measured(c.Want)
	ours, seeds := q.spread(c.rows, q.mean(c.rows))
	return theirs > 0 && ours/seeds > wrongFigure*wrongFigure*theirs
}

// score returns by how many standard errors our mean exceeds the published one. On a
// curve the figures are runs. Elsewhere they may be the ends of a span.
func (q quantity) score(c comparison, curve bool) float64 {
	ours := q.mean(c.rows)
	theirs := nearestOf(c.Want.About, ours)
	if curve || c.Want.Errors != nil {
		theirs = stat.Mean(c.Want.About, nil)
	}
	variance, seeds := q.spread(c.rows, (ours+theirs)/2)
	theirVariance := variance / float64(len(c.Want.About))
	if c.Want.Errors != nil {
		_, theirVariance = measured(c.Want)
	}
	if variance = variance/seeds + theirVariance; !(variance > 0) { // then each row has had to match exactly
		return 0
	}
	return (ours - theirs) / math.Sqrt(variance)
}

// misfit says how figures that are each near ours miss them as a whole, or returns "".
// Their scores should have no mean, no slope, and no more scatter than chance gives.
func (q quantity) misfit(points []comparison, curve bool) string {
	if points[0].Want.About == nil {
		return ""
	}
	n := float64(len(points))
	var sum, squares, slope, lever float64
	for i, c := range points {
		z, arm := q.score(c, curve), float64(i)-(n-1)/2
		sum, squares, slope, lever = sum+z, squares+z*z, slope+arm*z, lever+arm*arm
	}
	switch limit := chiSquareAt(misfitLevel, 1); {
	case slope*slope > limit*lever:
		return "taken as a whole, the published curve has another trend than ours"
	case sum*sum > limit*n*(1+(n-1)*sharedNoise):
		return "taken together, the published figures lie to one side of ours"
	case n > 1 && squares-sum*sum/n > chiSquareAt(misfitLevel, len(points)-1):
		return "taken as a whole, the published curve has another shape than ours"
	}
	return ""
}

// doubt says what plainly wrong claim would be met as well as one that is, or returns "".
func (q quantity) doubt(points []comparison, curve bool) string {
	switch c := points[0]; {
	case slices.ContainsFunc(points, q.coarser):
		return "our error is over three times the published one"
	case c.Want.About != nil:
		return q.doubtFigures(points, curve)
	case c.Want.Above != nil && schema.HasNoise(q.test, q.name):
		variance := 0.0
		for _, rows := range []table.Rows{c.rows, q.below(c)} {
			one, seeds := q.spread(rows, q.mean(rows))
			variance += one / seeds
		}
		if q.mean(c.rows)-q.mean(q.below(c)) <= sigmas*math.Sqrt(variance) {
			return "the two means are within sampling error of each other"
		}
	case q.name == "onset" && c.Want.Above == nil && c.Want.Word == "":
		for _, row := range c.rows {
			if row.Get("onset") == row.Get("shortest") && c.Want.Min > 1 && row.Int("onset") > 1 {
				return "the sweep fails from its first length, so the onset may be any shorter one"
			}
			high := row.Real("onset_high")
			if math.IsNaN(high) {
				high = math.Inf(1)
			}
			if row.Real("onset_low") < c.Want.Min/wrongOnset || high > c.Want.Max*wrongOnset {
				return "the sweep is too coarse or too short: an onset that is off by a quarter would be met too"
			}
		}
	}
	return ""
}

// doubtFigures has no doubt of figures that are refused once they are plainly too large, and once
// plainly too small. A curve of shares is there to show a trend, so it is enough that its reverse is refused.
func (q quantity) doubtFigures(points []comparison, curve bool) string {
	met := func(figures func(i int) []float64) bool {
		wrong := slices.Clone(points)
		for i := range wrong {
			if wrong[i].Want.About = figures(i); !q.holds(wrong[i]) {
				return false
			}
		}
		return q.misfit(wrong, curve) == ""
	}
	type mistake struct {
		words         string
		factor, shift float64
	}
	mistakes := []mistake{{"figures three times as large", wrongFigure, 0}, {"figures a third as large", 1.0 / wrongFigure, 0}}
	least, most := math.Inf(-1), math.Inf(1)
	if q.name == "share" {
		if len(points) > 1 && !met(func(i int) []float64 { return points[len(points)-1-i].Want.About }) {
			return ""
		}
		least, most = 0, 1
		mistakes = []mistake{{"shares that are higher by 0.5", 1, wrongShare}, {"shares that are lower by 0.5", 1, -wrongShare}}
	}
	for _, m := range mistakes {
		possible := false // 0 has no multiple, and a share no room beyond 0 and 1
		moved := func(i int) (figures []float64) {
			for _, x := range points[i].Want.About {
				y := m.factor*x + m.shift
				kept := min(max(y, least), most)
				figures, possible = append(figures, kept), possible || kept == y && y != x
			}
			return figures
		}
		if met(moved) && possible {
			return m.words + " would be met too"
		}
	}
	return ""
}
