package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/tests/table"
)

// Series is verdicts that differ only along one integer column.
type Series struct {
	table.Row // any one of them
	Axis      string
	Points    []Point   // in ascending order
	Onset     table.Row // of a sweep
}

// Point is one verdict of a series.
type Point struct {
	At             int64
	Fails          bool
	FailsOtherwise bool    // by the rule not in use
	Share          float64 // of the runs that were rejected
	Log10P         float64
}

func (t *Test) sortVerdicts() {
	rest := slices.Concat(t.Verdicts.Groups("generator")...)
	if len(rest.Varying([]string{"inject_period"})) > 0 {
		t.Injections = t.fold(rest.Where(func(r table.Row) bool { return r.Get("inject_period") != nil }), "inject_period")
		rest = rest.With("inject_period", nil)
	}
	if rest.First().Has("bit") {
		t.Bits = t.fold(rest, "bit")
		return
	}
	t.Singles = rest
	onsets := t.Detail("onsets")
	at := slices.IndexFunc(t.Key, func(name string) bool { return !onsets.First().Has(name) })
	if len(onsets) == 0 || at < 0 {
		return
	}
	axis := t.Key[at]
	groups := rest.Groups(Without(t.Key, axis)...)
	t.Singles = nil
	for i, onset := range onsets.Match(Firsts(groups), Without(t.Key, axis)...) {
		if len(onset) == 0 {
			t.Singles = append(t.Singles, groups[i]...)
			continue
		}
		sweep := newSeries(groups[i], axis)
		sweep.Onset = onset.First()
		t.Sweeps = append(t.Sweeps, sweep)
	}
}

func (t *Test) fold(verdicts table.Rows, axis string) (all []Series) {
	for _, group := range verdicts.Groups(verdicts.Varying(Without(t.Key, axis, "bit"))...) {
		all = append(all, newSeries(group, axis))
	}
	return all
}

func newSeries(verdicts table.Rows, axis string) Series {
	// Where the defect is in a bit that was read, its verdict is the one that counts.
	if axis == "inject_period" {
		if own := verdicts.With("bit", verdicts.First().Get("inject_bit")); len(own) > 0 {
			verdicts = own
		}
	}
	var points []Point
	for _, r := range verdicts {
		points = append(points, Point{r.Int(axis), r.Fails(), failsOtherwise(r), r.Real("share"), r.Real("log10_p")})
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.At, b.At) })
	s := Series{Row: verdicts.First(), Axis: axis, Points: points[:1]}
	for _, p := range points[1:] {
		if last := &s.Points[len(s.Points)-1]; last.At == p.At {
			*last = Point{p.At, last.Fails || p.Fails, last.FailsOtherwise || p.FailsOtherwise, max(last.Share, p.Share), min(last.Log10P, p.Log10P)}
		} else {
			s.Points = append(s.Points, p)
		}
	}
	return s
}

// Fails reports whether any verdict of the series is fail.
func (s Series) Fails() bool { return slices.ContainsFunc(s.Points, failing) }

// sure returns the position up to which every verdict is fail, or 0.
func (s Series) sure() (at int64) {
	for _, p := range s.Points {
		if !p.Fails {
			break
		}
		at = p.At
	}
	return at
}

// Span returns the first and the last position.
func (s Series) Span() (from, to int64) { return s.Points[0].At, s.Points[len(s.Points)-1].At }

// Rows returns one row of each series.
func Rows(all []Series) table.Rows {
	rows := make(table.Rows, len(all))
	for i, s := range all {
		rows[i] = s.Row
	}
	return rows
}

func failing(p Point) bool          { return p.Fails }
func failingOtherwise(p Point) bool { return p.FailsOtherwise }
func anyPoint(Point) bool           { return true }

const maxRanges = 16

// ranges writes the chosen points as "1–4, 25–30", or "none". A range of bits
// holds every bit between its ends, and any other range every value tried.
func (t *Test) ranges(s Series, chosen func(Point) bool) string {
	var parts []string
	for i := 0; i < len(s.Points); i++ {
		if !chosen(s.Points[i]) {
			continue
		}
		if len(parts) == maxRanges {
			return fmt.Sprintf("%s and %d more", strings.Join(parts, ", "), count(s.Points[i:], chosen))
		}
		end := i
		for end+1 < len(s.Points) && chosen(s.Points[end+1]) && (s.Axis != "bit" || s.Points[end+1].At == s.Points[end].At+1) {
			end++
		}
		part := t.Int(s.Points[i].At)
		if end >= i+2 {
			part, i = part+"–"+t.Int(s.Points[end].At), end
		}
		parts = append(parts, part)
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func count[T any](items []T, counted func(T) bool) (n int) {
	for _, item := range items {
		if counted(item) {
			n++
		}
	}
	return n
}

// onset writes a sweep's onset and its interval. An end that was not found
// lies outside the sweep.
func (t *Test) onset(s Series) (onset, interval string) {
	from, _ := s.Span()
	low, high := s.Onset.Get("onset_low"), s.Onset.Get("onset_high")
	switch {
	case low != nil && high != nil:
		interval = t.Cell(low) + choose(low == high, "", "–"+t.Cell(high))
	case low != nil:
		interval = "≥ " + t.Cell(low)
	case high != nil:
		interval = "≤ " + t.Cell(high)
	}
	switch at := s.Onset.Get("onset"); at {
	case nil:
		return "none", interval
	case from:
		return "≤ " + t.Cell(at), interval
	default:
		return t.Cell(at), interval
	}
}

// smallestP returns the least log10_p of some verdicts, or NaN.
func smallestP(verdicts table.Rows) float64 {
	if logs := verdicts.Reals("log10_p"); len(logs) > 0 {
		return slices.Min(logs)
	}
	return math.NaN()
}

// Prefer returns at most limit items in their order, keeping the preferred first.
func Prefer[S ~[]T, T any](items S, limit int, preferred func(T) bool) (kept S) {
	others := limit - count(items, preferred)
	for _, item := range items {
		if len(kept) < limit && preferred(item) {
			kept = append(kept, item)
		} else if others > 0 {
			kept, others = append(kept, item), others-1
		}
	}
	return kept
}
