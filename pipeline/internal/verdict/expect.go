package verdict

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// aboutSigmas is how many standard deviations of their difference a published
// random figure and ours may lie apart.
const aboutSigmas = 3

// A quantity is one column of one of a test's tables.
type quantity struct {
	*table.Table
	all  table.Rows
	test *stattest.Test
	name string
	// digits is how many of a real are shown: enough to set it beside the published one.
	digits int
}

func (j *judged) expectationTable(test *stattest.Test, levels [schema.Absent]*table.Table) *table.Table {
	t, rows := schema.Expectations(test), [schema.Absent]table.Rows{}
	for place, x := range j.Expectations {
		for _, c := range x.Claims {
			if !slices.Contains(c.Tests, test) {
				continue
			}
			level := schema.LevelOf(test, c.Quantity)
			if rows[level] == nil {
				rows[level] = levels[level].All()
			}
			q := quantity{levels[level], rows[level], test, c.Quantity, digitsFor(c.Published.Text)}
			for i, item := range c.Published.Items(x.Where) {
				values := cells{"number": int64(place + 1), "subject": item.Where.String(), "quantity": c.Quantity, "published": item.Want.Text}
				if x.Says != "" {
					values["claim"] = x.Says
				}
				ours := c.Ours
				if ours != nil && ours.Along != "" {
					ours = &ours.Items(x.Where)[i].Want
				}
				if c.NotRun != "" {
					values["status"], values["reason"] = table.NotRun, c.NotRun
					j.add(t, nil, values)
					continue
				}
				rows := q.matching(item.Where)
				if len(rows) == 0 { // the item speaks only of another test
					continue
				}
				present, absent := q.narrow(item.Where, rows)
				checked := maps.Clone(values)
				checked["subject"] = present.String()
				q.check(item, rows, ours, c.Because, checked)
				j.add(t, nil, checked)
				if absent != nil && j.Source.Profile != "" {
					values["subject"], values["status"], values["reason"] = absent.String(), table.NotRun, matrix.LeftOut
					j.add(t, nil, values)
				}
			}
		}
	}
	return t
}

// narrow returns where with only the values that the rows have, so that no
// claim seems to hold for runs that were not made. If some are missing, it
// also returns where with the first such key at those.
func (q quantity) narrow(where spec.Selector, rows table.Rows) (present, absent spec.Selector) {
	present = where
	for _, c := range where {
		seen := map[any]bool{}
		if q.Index(c.Column) < 0 {
			continue
		}
		for _, row := range rows {
			seen[row.Get(c.Column)] = true
		}
		var have, lack []any
		for _, value := range c.Values {
			if seen[value] {
				have = append(have, value)
			} else {
				lack = append(lack, value)
			}
		}
		present = present.With(spec.NewCondition(c.Column, have...))
		// No profile is to blame for a bit that a word does not have.
		if lack != nil && absent == nil && c.Column != "bit" {
			absent = where.With(spec.NewCondition(c.Column, lack...))
		}
	}
	return present, absent
}

// check fills in what came out in the item's rows.
func (q quantity) check(item spec.Item, rows table.Rows, ours *spec.Want, because string, values cells) {
	values["regenerated"] = q.describe(item.Where, rows)
	if item.Want.Above != nil {
		values["regenerated"] = q.word(q.mean(rows)) + " against " + q.word(q.mean(q.matching(item.Where.With(item.Want.Above...))))
	}
	switch published := q.holds(item.Want, item.Where, rows); {
	case ours != nil && !q.holds(*ours, item.Where, rows):
		values["status"], values["reason"] = table.Unmet, "the spec records "+ours.Text+" as our result"
	case published:
		values["status"] = table.Agrees
	case ours != nil:
		values["status"], values["reason"] = table.Differs, because
	default:
		values["status"] = table.Unmet
	}
}

func (q quantity) matching(where spec.Selector) table.Rows {
	return q.all.Where(func(row table.Row) bool {
		return !slices.ContainsFunc(where, func(c spec.Condition) bool {
			return !where.Allows(c.Column, row.Get(c.Column)) && !(c.Column == "test" && where.Allows(c.Column, q.test.Name))
		})
	})
}

func (q quantity) mean(rows table.Rows) float64 {
	sum := 0.0
	for _, row := range rows {
		sum += row.Real(q.name)
	}
	return sum / float64(len(rows))
}

func (q quantity) holds(w spec.Want, where spec.Selector, rows table.Rows) bool {
	if w.Above != nil {
		return q.mean(rows) > q.mean(q.matching(where.With(w.Above...)))
	}
	return !slices.ContainsFunc(rows, func(row table.Row) bool { return !q.meets(w, row) })
}

func (q quantity) meets(w spec.Want, row table.Row) bool {
	x := row.Real(q.name)
	switch {
	case w.Word != "":
		return q.word(row.Get(q.name)) == w.Word
	case math.IsNaN(x):
		return false
	case w.About != nil:
		nearest := min(max(x, slices.Min(w.About)), slices.Max(w.About))
		return x == nearest || math.Abs(x-nearest) <= aboutSigmas*math.Sqrt2*q.noise(row, (x+nearest)/2)
	case q.name == "onset":
		// An interval that is open above has NaN for its end.
		return row.Real("onset_low") <= w.Max && !(row.Real("onset_high") < w.Min)
	}
	return w.Min <= x && x <= w.Max
}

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

func (q quantity) word(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return spec.None
	case string:
		return cell
	case bool:
		return strconv.FormatBool(cell)
	case int64:
		return strconv.FormatInt(cell, 10)
	}
	return number.Figure(cell.(float64), q.digits)
}
