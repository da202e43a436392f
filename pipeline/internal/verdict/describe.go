package verdict

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/pipeline/internal/spec"
)

// mostListed is how many values are shown one by one, rather than as their range.
const mostListed = 4

// describe says what the rows hold, for a place beside the published claim.
func (q quantity) describe(where spec.Selector, rows [][]any) string {
	if kind := q.Columns[q.Index(q.name)].Type; kind == table.Text || kind == table.Bool {
		return q.describeWords(rows)
	}
	if len(rows) > mostListed {
		byValue := func(a, b []any) int { return cmp.Compare(q.number(a, q.name), q.number(b, q.name)) }
		least, most := q.word(q.Cell(slices.MinFunc(rows, byValue), q.name)), q.word(q.Cell(slices.MaxFunc(rows, byValue), q.name))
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
func (q quantity) asWritten(where spec.Selector) func(a, b []any) int {
	return func(a, b []any) (order int) {
		for _, c := range where {
			order = cmp.Or(order,
				cmp.Compare(q.number(a, c.Column), q.number(b, c.Column)),
				cmp.Compare(slices.Index(c.Values, q.Cell(a, c.Column)), slices.Index(c.Values, q.Cell(b, c.Column))))
		}
		return order
	}
}

func (q quantity) describeNumber(row []any) string {
	cell := q.Cell(row, q.name)
	switch deviation := q.number(row, q.name+"_error"); {
	case cell == nil:
	case q.name == "onset" && q.Cell(row, "onset_high") == nil:
		return fmt.Sprintf("%d (%d or more)", cell, q.Cell(row, "onset_low"))
	case q.name == "onset":
		return fmt.Sprintf("%d (%d to %d)", cell, q.Cell(row, "onset_low"), q.Cell(row, "onset_high"))
	case deviation > 0:
		decimals := max(0, 1-int(math.Floor(math.Log10(deviation))))
		return fmt.Sprintf("%.*f ± %.*f", decimals, q.number(row, q.name), decimals, deviation)
	}
	return q.word(cell)
}

// describeWords names the bits of each word if they tell the words apart, or else counts its rows.
func (q quantity) describeWords(rows [][]any) string {
	bits, wordOfBit, byBit := map[string][]int64{}, map[int64]string{}, true
	for _, row := range rows {
		word := q.word(q.Cell(row, q.name))
		bit, _ := q.Cell(row, "bit").(int64)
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

// figure writes more digits rather than an exponent.
func (q quantity) figure(x float64) string {
	if size := math.Abs(x); size >= math.Pow10(q.digits-1) && size < 1e9 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', q.digits, 64)
}
