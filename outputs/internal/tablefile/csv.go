package tablefile

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/rnglab/rnglab/tests/table"
)

// WriteCSV writes a clean table for a spreadsheet. A null is an empty field.
func WriteCSV(w io.Writer, t *table.Table) error {
	// Without a byte-order mark, Excel reads UTF-8 as the local code page.
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	record := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		record[i] = c.Name
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for rows, err := range t.Batches() {
		if err != nil {
			return err
		}
		for _, row := range rows {
			for i, cell := range row {
				record[i] = field(cell)
			}
			if err := out.Write(record); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

func field(cell any) string {
	switch v := cell.(type) {
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'g', -1, 64)
	case bool:
		return strconv.FormatBool(v)
	case string:
		return defuse(v)
	}
	return ""
}

const formulaSigns = "=+-@＝＋－＠"

var (
	signedNumber = regexp.MustCompile(`^[-+]\d+(\.\d+)?([eE][-+]?\d+)?$`)
	// Where the locale splits at semicolons, a cell starts inside our field.
	innerFormula = regexp.MustCompile(`([;\t\r\n][\s"]*)([` + strings.Replace(formulaSigns, "-", `\-`, 1) + `])`)
)

// defuse puts an apostrophe before whatever a spreadsheet would run as a formula.
func defuse(text string) string {
	if !strings.ContainsAny(text, formulaSigns) || signedNumber.MatchString(text) {
		return text
	}
	text = innerFormula.ReplaceAllString(text, "$1'$2")
	start := strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	if strings.IndexAny(start, formulaSigns) == 0 {
		return "'" + text
	}
	return text
}
