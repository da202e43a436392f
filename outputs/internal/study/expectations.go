package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/tests/table"
)

// Tally counts the rows of expectations by status.
type Tally struct {
	Agrees   int `json:"agrees"`
	TooNoisy int `json:"too_noisy"`
	Differs  int `json:"differs"`
	Unmet    int `json:"unmet"`
	NotRun   int `json:"not_run"`
}

// Add adds another tally to t.
func (t *Tally) Add(other Tally) {
	*t = Tally{t.Agrees + other.Agrees, t.TooNoisy + other.TooNoisy, t.Differs + other.Differs, t.Unmet + other.Unmet, t.NotRun + other.NotRun}
}

// Total returns the number of expectations.
func (t Tally) Total() int { return t.Agrees + t.TooNoisy + t.Differs + t.Unmet + t.NotRun }

// Parts returns the counts that are not zero, as "22 agree" and so on.
func (t Tally) Parts() (parts []Cell) {
	for _, part := range []struct {
		n         int
		one, many string
		status    string
	}{
		{t.Agrees, "agrees", "agree", table.Agrees},
		{t.TooNoisy, table.TooNoisy, table.TooNoisy, table.TooNoisy},
		{t.Differs, "differs", "differ", table.Differs},
		{t.Unmet, "unmet", "unmet", table.Unmet},
		{t.NotRun, "not run", "not run", table.NotRun},
	} {
		if part.n > 0 {
			parts = append(parts, Cell{fmt.Sprint(part.n, " ", choose(part.n == 1, part.one, part.many)), statusTones[part.status]})
		}
	}
	return parts
}

// Judged returns the tally less what was not run.
func (t Tally) Judged() Tally {
	t.NotRun = 0
	return t
}

var statusTones = map[string]Tone{table.Agrees: Good, table.TooNoisy: Faint, table.Differs: Wary, table.Unmet: Bad, table.NotRun: Faint}

// Tally counts the expectations of all the tests.
func (s *Study) Tally() (total Tally) {
	for _, t := range s.Tests {
		f := t.Detail("expectations")
		of := func(status string) int { return len(f.With("status", status)) }
		total.Add(Tally{of(table.Agrees), of(table.TooNoisy), of(table.Differs), of(table.Unmet), of(table.NotRun)})
	}
	return total
}

// Skipped says why expectations were not run, or is "".
func (s *Study) Skipped() string {
	var reasons []string
	for _, t := range s.Tests {
		for _, r := range Firsts(t.Detail("expectations").With("status", table.NotRun).Groups("reason")) {
			if reason := Printable(r.Text("reason")); reason != "" && !slices.Contains(reasons, reason) {
				reasons = append(reasons, reason)
			}
		}
	}
	return choose(reasons == nil, "", "Where a value is not run, "+join(reasons, 3, ", or ")+".")
}

// Expectations returns published values beside regenerated ones, but for the
// hidden statuses, or nil. Where more than listed values of one expectation are met, or
// were not run, one line stands for them. Those unmet are the last to be left out.
func (t *Test) Expectations(limit, listed int, hidden ...string) *Sheet {
	type entry struct {
		claim string
		rows  table.Rows
	}
	var entries []entry
	for _, expectation := range t.Detail("expectations").Groups("number") {
		claim := Printable(expectation.First().Text("claim"))
		for _, alike := range expectation.Groups("status") {
			status := alike.First().Text("status")
			if slices.Contains(hidden, status) {
				continue
			}
			if len(alike) > listed && status != table.Differs && status != table.Unmet {
				entries = append(entries, entry{claim, alike})
				continue
			}
			for _, r := range alike {
				entries = append(entries, entry{claim, table.Rows{r}})
			}
		}
	}
	if len(entries) == 0 {
		return nil
	}
	shown := Prefer(entries, limit, func(e entry) bool { return e.rows.First().Text("status") == table.Unmet })
	s := &Sheet{Omitted: len(entries) - len(shown)}
	for _, name := range []string{"subject", "quantity", "published", "regenerated", "status"} {
		s.Columns = append(s.Columns, Column{Name: name})
	}
	for i, e := range shown {
		line := expectationLine(e.rows.First())
		if len(e.rows) > 1 {
			line = foldedLine(e.rows, limit)
		}
		if i == 0 || e.claim != shown[i-1].claim {
			line.Heading = choose(e.claim == "" && i > 0, "Further values.", e.claim)
		}
		if i > 0 && s.Lines[i-1].Note == line.Note && line.Heading == "" {
			s.Lines[i-1].Note = "" // say it once, after the last that it explains
		}
		s.Lines = append(s.Lines, line)
	}
	return s
}

func expectationLine(r table.Row) (line Line) {
	for _, name := range []string{"subject", "quantity", "published", "regenerated"} {
		line.Cells = append(line.Cells, Cell{Text: Printable(r.Text(name))})
	}
	line.Cells = append(line.Cells, Cell{Printable(r.Text("status")), statusTones[r.Text("status")]})
	if r.Text("status") != table.NotRun {
		line.Note = Printable(r.Text("reason"))
	}
	return line
}

func foldedLine(rows table.Rows, limit int) Line {
	line := expectationLine(rows.First())
	shared := strings.Split(line.Cells[0].Text, "; ")
	var quantities []string
	for _, r := range rows {
		if quantity := Printable(r.Text("quantity")); !slices.Contains(quantities, quantity) {
			quantities = append(quantities, quantity)
		}
		items := strings.Split(Printable(r.Text("subject")), "; ")
		shared = slices.DeleteFunc(shared, func(item string) bool { return !slices.Contains(items, item) })
	}
	line.Cells[0].Text = cmp.Or(strings.Join(shared, "; "), "several")
	line.Cells[1].Text = List(quantities, 3)
	line.Cells[2].Text = number.Count(len(rows), "value")
	line.Cells[3].Text = map[string]string{table.Agrees: fmt.Sprint(len(rows), " match"), table.TooNoisy: "within the noise"}[line.Cells[4].Text]
	for _, r := range Head(rows, limit) {
		line.Folded = append(line.Folded, expectationLine(r))
	}
	return line
}
