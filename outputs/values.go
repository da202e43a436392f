package outputs

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"hash"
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

// columnSums returns a hash of each column, by its name.
func columnSums(t *table.Table) (map[string]string, error) {
	hashes, cells := make([]hash.Hash, len(t.Columns)), []byte(nil)
	for i := range hashes {
		hashes[i] = sha256.New()
	}
	for rows, err := range t.Batches() {
		if err != nil {
			return nil, err
		}
		for i, h := range hashes {
			for _, row := range rows {
				cells = table.AppendCell(cells[:0], row[i])
				h.Write(cells)
			}
		}
	}
	sums := map[string]string{}
	for i, c := range t.Columns {
		sums[c.Name] = hex.EncodeToString(hashes[i].Sum(nil)[:8])
	}
	return sums, nil
}

// differing returns the columns of t that are not as they were. It excuses reals
// that another kind of processor computed.
func (v *values) differing(t *table.Table) (columns []string, excused bool, err error) {
	sums, err := columnSums(t)
	for _, name := range slices.Sorted(maps.Keys(v.Tables[t.Name])) {
		switch i := t.Index(name); {
		case i >= 0 && sums[name] == v.Tables[t.Name][name]:
		case i >= 0 && t.Columns[i].Type == table.Real && v.Arithmetic != arithmetic():
			excused = true
		default:
			columns = append(columns, name)
		}
	}
	return columns, excused, err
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
	first := &table.Table{Name: t.Name}
	var places []int
	for _, name := range strings.Fields(line) {
		if i := t.Index(name); i >= 0 {
			first.Columns, places = append(first.Columns, t.Columns[i]), append(places, i)
		}
	}
	status, reason := first.Index("status"), first.Index("reason")
	first.Stream = &table.Stream{Rows: t.Len(), Batches: func(yield func([][]any, error) bool) {
		for rows, err := range t.Batches() {
			kept := make([][]any, len(rows))
			for j, row := range rows {
				for _, i := range places {
					kept[j] = append(kept[j], row[i])
				}
				// That release had one status for all claims that are met.
				if status >= 0 && reason >= 0 && kept[j][status] == table.TooNoisy {
					kept[j][status], kept[j][reason] = table.Agrees, nil
				}
			}
			if !yield(kept, err) {
				return
			}
		}
	}}
	sum := sha256.New()
	if first.Columns == nil || tablefile.WriteFirstParquet(sum, first) != nil {
		return ""
	}
	return hex.EncodeToString(sum.Sum(nil))
}
