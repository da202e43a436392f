package outputs

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/outputs/internal/tablefile"
	"github.com/rnglab/rnglab/tests/table"
	"golang.org/x/sys/cpu"
)

// values is a hash of each column of a result, which no way of storing it changes.
type values struct {
	Arithmetic string                       `json:"arithmetic"`
	Tables     map[string]map[string]string `json:"tables"`
}

// arithmetic names this kind of processor. Go's math uses fused multiply-adds where there are any.
func arithmetic() string {
	if runtime.GOARCH == "amd64" && !cpu.X86.HasFMA {
		return "amd64 without FMA"
	}
	return runtime.GOARCH
}

func valuesOf(r *table.Result) *values {
	v := &values{arithmetic(), map[string]map[string]string{}}
	for _, t := range r.Tables {
		v.Tables[t.Name] = map[string]string{}
		for i, c := range t.Columns {
			v.Tables[t.Name][c.Name] = columnSum(t, i)
		}
	}
	return v
}

func columnSum(t *table.Table, column int) string {
	hash, cell := sha256.New(), []byte(nil)
	for _, row := range t.Rows {
		cell = table.AppendCell(cell[:0], row[column])
		hash.Write(cell)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// differing returns the columns of t that are not as they were. It excuses reals
// that another kind of processor computed.
func (v *values) differing(t *table.Table) (columns []string, excused bool) {
	for _, name := range slices.Sorted(maps.Keys(v.Tables[t.Name])) {
		switch i := t.Index(name); {
		case i >= 0 && columnSum(t, i) == v.Tables[t.Name][name]:
		case i >= 0 && t.Columns[i].Type == table.Real && v.Arithmetic != arithmetic():
			excused = true
		default:
			columns = append(columns, name)
		}
	}
	return columns, excused
}

// firstColumns has a line for each table of the first release: its name, then its columns.
//
//go:embed first_columns.txt
var firstColumns string

// firstReleaseSum returns the SHA-256 of t as the first release would store it,
// whose manifests hold nothing else.
func firstReleaseSum(t *table.Table) string {
	_, line, _ := strings.Cut("\n"+firstColumns, "\n"+t.Name+" ")
	line, _, _ = strings.Cut(line, "\n")
	first := &table.Table{Name: t.Name, Rows: make([][]any, len(t.Rows))}
	for _, name := range strings.Fields(line) {
		if i := t.Index(name); i >= 0 {
			first.Columns = append(first.Columns, t.Columns[i])
			for j, row := range t.Rows {
				first.Rows[j] = append(first.Rows[j], row[i])
			}
		}
	}
	hash := sha256.New()
	if first.Columns == nil || tablefile.WriteParquet(hash, first) != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}
