package verdict

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// A quantity is one column of one of a test's tables.
type quantity struct {
	*table.Table
	all  table.Rows
	test *stattest.Test
	name string
	// digits is how many of a real are shown: enough to set it beside the published one.
	digits   int
	withAxes map[string]*spec.Generator // by name
}

// cells returns the values by which a selector's key picks a row.
func (q quantity) cells(row table.Row, key string) []any {
	if key == "test" {
		return []any{q.test.Name}
	}
	if len(q.withAxes) > 0 {
		if g := q.withAxes[row.Text("generator")]; g != nil && g.Cells(key) != nil {
			return g.Cells(key)
		}
	}
	return []any{row.Get(key)}
}

// A comparison is one item of a claim, with the rows that it speaks of.
type comparison struct {
	spec.Item
	rows table.Rows
}

func (j *judged) expectationTable(test *stattest.Test, tables []*table.Table) *table.Table {
	t, rows := schema.Expectations(test), map[*table.Table]table.Rows{}
	for place, x := range j.Expectations {
		for _, c := range x.Claims {
			if !slices.Contains(c.Tests, test) {
				continue
			}
			from := (&table.Result{Tables: tables}).Table(schema.TableOf(test, c.Quantity))
			if rows[from] == nil {
				rows[from] = from.All()
			}
			q := quantity{from, rows[from], test, c.Quantity, digitsFor(c.Published.Text), j.withAxes}
			for _, values := range q.check(c, x.Where) {
				if values["number"], values["quantity"] = int64(place+1), c.Quantity; x.Says != "" {
					values["claim"] = x.Says
				}
				j.add(t, nil, values)
			}
		}
	}
	return t
}

// check returns a row for each item of a claim, and for each part of it that was not run.
func (q quantity) check(c *spec.Claim, where spec.Selector) (rows []cells) {
	notRun := func(item spec.Item, where spec.Selector, why string) {
		rows = append(rows, cells{"subject": where.String(), "published": item.Want.Text, "status": table.NotRun, "reason": why})
	}
	if c.NotRun != "" {
		for _, item := range c.Published.Items(where) {
			notRun(item, item.Where, c.NotRun)
		}
		return rows
	}
	var published []comparison
	for _, item := range c.Published.Items(where) {
		published = append(published, comparison{item, q.matching(item.Where)})
	}
	curve := c.Published.Along != ""
	results := q.weigh(published, curve)
	if c.Ours != nil {
		ours, items := slices.Clone(published), c.Ours.Items(where)
		for i := range ours {
			ours[i].Want = items[min(i, len(items)-1)].Want
		}
		for i, own := range q.weigh(ours, c.Ours.Along != "") {
			if own.status == table.Unmet {
				results[i] = result{table.Unmet, "the spec records " + ours[i].Want.Text + " as our result"}
			} else if results[i].status == table.Unmet {
				results[i] = result{table.Differs, c.Because}
			}
		}
	}
	for i, p := range published {
		if len(p.rows) > 0 { // or it speaks only of another test
			values := cells{"subject": q.narrow(p).String(), "published": p.Want.Text, "regenerated": q.describe(p.Where, p.rows), "status": results[i].status}
			if p.Want.Above != nil {
				values["regenerated"] = q.word(q.mean(p.rows)) + " against " + q.word(q.mean(q.below(p)))
			}
			if results[i].reason != "" {
				values["reason"] = results[i].reason
			}
			rows = append(rows, values)
		}
		for _, o := range c.Omitted {
			if o.Item == i && q.test == c.Tests[0] {
				notRun(p.Item, o.Where, o.Why)
			}
		}
	}
	return rows
}

type result struct{ status, reason string }

// weigh gives each comparison its status. Those that are met one by one must
// also be met together, and agree only if something plainly wrong would not be.
func (q quantity) weigh(all []comparison, curve bool) []result {
	results := make([]result, len(all))
	var met []comparison
	var places []int
	for i, c := range all {
		switch {
		case len(c.rows) == 0:
		case !q.holds(c):
			results[i].status = table.Unmet
		case curve:
			met, places = append(met, c), append(places, i)
		default:
			results[i] = q.together([]comparison{c}, false)
		}
	}
	if met != nil {
		whole := q.together(met, true)
		for _, i := range places {
			results[i] = whole
		}
	}
	return results
}

func (q quantity) together(met []comparison, curve bool) result {
	if misfit := q.misfit(met, curve); misfit != "" {
		return result{table.Unmet, misfit}
	}
	if doubt := q.doubt(met, curve); doubt != "" {
		return result{table.TooNoisy, doubt}
	}
	return result{status: table.Agrees}
}

// narrow returns c's selector with only the values that its rows have, so that
// no claim seems to hold for runs that were not made.
func (q quantity) narrow(c comparison) spec.Selector {
	present := c.Where
	for _, key := range c.Where {
		if q.Index(key.Column) < 0 && !strings.HasPrefix(key.Column, spec.OfGenerator) {
			continue
		}
		seen := map[any]bool{}
		for _, row := range c.rows {
			for _, cell := range q.cells(row, key.Column) {
				seen[cell] = true
			}
		}
		present = present.With(spec.NewCondition(key.Column, slices.DeleteFunc(slices.Clone(key.Values), func(v any) bool { return !seen[v] })...))
	}
	return present
}

func (q quantity) matching(where spec.Selector) table.Rows {
	return q.all.Where(func(row table.Row) bool {
		return !slices.ContainsFunc(where, func(c spec.Condition) bool {
			return !slices.ContainsFunc(q.cells(row, c.Column), func(cell any) bool { return where.Allows(c.Column, cell) })
		})
	})
}

// below returns the rows that c's are claimed to be above.
func (q quantity) below(c comparison) table.Rows { return q.matching(c.Where.With(c.Want.Above...)) }

// mean is NaN if a row has no value.
func (q quantity) mean(rows table.Rows) float64 {
	sum := 0.0
	for _, row := range rows {
		sum += row.Real(q.name)
	}
	return sum / float64(len(rows))
}

func (q quantity) holds(c comparison) bool {
	if c.Want.Above != nil {
		return q.mean(c.rows) > q.mean(q.below(c))
	}
	if c.Want.Errors != nil {
		return q.withinErrors(c)
	}
	return !slices.ContainsFunc(c.rows, func(row table.Row) bool { return !q.meets(c.Want, row) })
}

func (q quantity) meets(w spec.Want, row table.Row) bool {
	x := row.Real(q.name)
	switch {
	case w.Word != "":
		return q.word(row.Get(q.name)) == w.Word
	case math.IsNaN(x):
		return false
	case w.About != nil:
		nearest := nearestOf(w.About, x)
		return x == nearest || math.Abs(x-nearest) <= sigmas*math.Sqrt2*q.noise(row, (x+nearest)/2)
	case q.name == "onset":
		// An interval that is open above has NaN for its end.
		return row.Real("onset_low") <= w.Max && !(row.Real("onset_high") < w.Min)
	}
	return w.Min <= x && x <= w.Max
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
