package verdict

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/table"
)

// mostListed is how many values are shown one by one, rather than as their range.
const mostListed = 4

// describe says what the rows hold, for a place beside the published claim.
func (q quantity) describe(where spec.Selector, rows table.Rows) string {
	if kind := q.Columns[q.Index(q.name)].Type; kind == table.Text || kind == table.Bool {
		return q.describeWords(rows)
	}
	if len(rows) > mostListed {
		byValue := func(a, b table.Row) int { return cmp.Compare(a.Real(q.name), b.Real(q.name)) }
		least, most := q.word(slices.MinFunc(rows, byValue).Get(q.name)), q.word(slices.MaxFunc(rows, byValue).Get(q.name))
		if least == most {
			return least
		}
		return least + " to " + most
	}
	var values []string
	for _, row := range slices.SortedStableFunc(slices.Values(rows), q.asWritten(where)) {
		values = append(values, q.describeNumber(row))
	}
	return strings.Join(values, ", ")
}

// asWritten orders rows as the subject beside them reads: names as the spec lists them, and numbers rising.
func (q quantity) asWritten(where spec.Selector) func(a, b table.Row) int {
	return func(a, b table.Row) (order int) {
		for _, c := range where {
			x, y := q.cells(a, c.Column), q.cells(b, c.Column)
			first, _ := x[0].(int64)
			second, _ := y[0].(int64)
			place := func(cells []any) int {
				return slices.IndexFunc(c.Values, func(v any) bool { return slices.Contains(cells, v) })
			}
			order = cmp.Or(order, cmp.Compare(a.Real(c.Column), b.Real(c.Column)), cmp.Compare(first, second), cmp.Compare(place(x), place(y)))
		}
		return order
	}
}

func (q quantity) describeNumber(row table.Row) string {
	cell := row.Get(q.name)
	switch deviation := row.Real(q.name + "_error"); {
	case cell == nil:
	case q.name == "onset" && row.Get("onset_high") == nil:
		return fmt.Sprintf("%d (%d or more)", cell, row.Get("onset_low"))
	case q.name == "onset":
		return fmt.Sprintf("%d (%d to %d)", cell, row.Get("onset_low"), row.Get("onset_high"))
	case deviation > 0:
		decimals := max(0, 1-int(math.Floor(math.Log10(deviation))))
		return fmt.Sprintf("%.*f ± %.*f", decimals, row.Real(q.name), decimals, deviation)
	}
	return q.word(cell)
}

// describeWords names the bits of each word if they tell the words apart, or else counts its rows.
func (q quantity) describeWords(rows table.Rows) string {
	bits, wordOfBit, byBit := map[string][]int64{}, map[int64]string{}, true
	for _, row := range rows {
		word := q.word(row.Get(q.name))
		bit, _ := row.Get("bit").(int64)
		byBit = byBit && cmp.Or(wordOfBit[bit], word) == word
		bits[word], wordOfBit[bit] = append(bits[word], bit), word
	}
	words := slices.Sorted(maps.Keys(bits))
	for i, word := range words {
		if len(words) > 1 && byBit {
			words[i] += " at bit " + number.Ranges(bits[word])
		} else if len(words) > 1 {
			words[i] += fmt.Sprintf(" in %d of %d", len(bits[word]), len(rows))
		}
	}
	return strings.Join(words, "; ")
}

var significant = regexp.MustCompile(`[1-9]\d*`)

// digitsFor returns how many digits the longest number in text has, and at least four.
func digitsFor(text string) int {
	digits := 4
	for _, run := range significant.FindAllString(strings.ReplaceAll(text, ".", ""), -1) {
		digits = max(digits, len(run))
	}
	return digits
}
