package verdict

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/schema"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/pipeline/internal/spec"
)

// aboutSigmas is how many standard deviations of their difference a published
// random figure and ours may lie apart.
const aboutSigmas = 3

// A quantity is one column of one of a test's tables.
type quantity struct {
	*table.Table
	test *stattest.Test
	name string
	// digits is how many of a real are shown: enough to set it beside the published one.
	digits int
}

func (j *judged) expectationTable(test *stattest.Test, levels [schema.Absent]*table.Table) *table.Table {
	t := schema.Expectations(test)
	for number, x := range j.Expectations {
		for _, c := range x.Claims {
			if !slices.Contains(c.Tests, test) {
				continue
			}
			q := quantity{levels[schema.LevelOf(test, c.Quantity)], test, c.Quantity, digitsFor(c.Published.Text)}
			for i, item := range c.Published.Items(x.Where) {
				values := cells{"number": int64(number + 1), "subject": item.Where.String(), "quantity": c.Quantity, "published": item.Want.Text}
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
					values["subject"], values["status"], values["reason"] = absent.String(), table.NotRun, spec.LeftOut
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
func (q quantity) narrow(where spec.Selector, rows [][]any) (present, absent spec.Selector) {
	present = where
	for _, c := range where {
		column, seen := q.Index(c.Column), map[any]bool{}
		if column < 0 {
			continue
		}
		for _, row := range rows {
			seen[row[column]] = true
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
func (q quantity) check(item spec.Item, rows [][]any, ours *spec.Want, because string, values cells) {
	values["regenerated"] = q.describe(item.Where, rows)
	if item.Want.Above != nil {
		values["regenerated"] = q.figure(q.mean(rows)) + " against " + q.figure(q.mean(q.matching(item.Where.With(item.Want.Above...))))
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

func (q quantity) matching(where spec.Selector) (rows [][]any) {
	columns := make([]int, len(where))
	for i, c := range where {
		columns[i] = q.Index(c.Column)
	}
nextRow:
	for _, row := range q.Rows {
		for i, c := range where {
			var cell any
			if columns[i] >= 0 {
				cell = row[columns[i]]
			} else if c.Column == "test" {
				cell = q.test.Name
			}
			if !where.Allows(c.Column, cell) {
				continue nextRow
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// number returns a row's value in a column, or NaN.
func (q quantity) number(row []any, column string) float64 {
	switch x := q.Cell(row, column).(type) {
	case int64:
		return float64(x)
	case float64:
		return x
	}
	return math.NaN()
}

func (q quantity) mean(rows [][]any) float64 {
	sum := 0.0
	for _, row := range rows {
		sum += q.number(row, q.name)
	}
	return sum / float64(len(rows))
}

func (q quantity) holds(w spec.Want, where spec.Selector, rows [][]any) bool {
	if w.Above != nil {
		return q.mean(rows) > q.mean(q.matching(where.With(w.Above...)))
	}
	return !slices.ContainsFunc(rows, func(row []any) bool { return !q.meets(w, row) })
}

func (q quantity) meets(w spec.Want, row []any) bool {
	x := q.number(row, q.name)
	switch {
	case w.Word != "":
		return q.word(q.Cell(row, q.name)) == w.Word
	case math.IsNaN(x):
		return false
	case w.About != nil:
		nearest := min(max(x, slices.Min(w.About)), slices.Max(w.About))
		return x == nearest || math.Abs(x-nearest) <= aboutSigmas*math.Sqrt2*q.noise(row, (x+nearest)/2)
	case q.name == "onset":
		// An interval that is open above has NaN for its end.
		return q.number(row, "onset_low") <= w.Max && !(q.number(row, "onset_high") < w.Min)
	}
	return w.Min <= x && x <= w.Max
}

// noise returns the standard deviation of a row's value, if its mean is mean.
func (q quantity) noise(row []any, mean float64) float64 {
	if q.name == "share" {
		return math.Sqrt(mean * (1 - mean) / q.number(row, "runs"))
	}
	if q.test.Noise[q.name] == nil {
		return q.number(row, q.name+"_error")
	}
	params := param.Values{}
	for _, d := range q.test.Params {
		params[d.Name] = q.Cell(row, d.Name)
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
	return q.figure(cell.(float64))
}
