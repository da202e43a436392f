package verdict

import (
	"encoding/binary"
	"math"

	"github.com/rnglab/rnglab/pipeline/internal/schema"
	"github.com/rnglab/rnglab/pipeline/internal/spool"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// details gathers a detail table, run by run. Its rows far outnumber all others, so they wait in a spool.
type details struct {
	stattest.Detail
	test  *stattest.Test
	seen  map[spec.ID]bool // one generator may have two names
	parts []part
	rows  int
}

// A part is one run's rows.
type part struct {
	run  spec.ID
	rows int
	spool.Item
}

func (d *details) add(s *spool.Spool, run spec.ID, rows [][]any) error {
	if d.seen[run] || len(rows) == 0 {
		return nil
	}
	own := &table.Table{Name: d.test.Name + "_" + d.Name, Columns: d.Columns, Rows: make([][]any, len(rows))}
	var data []byte
	for i, row := range rows {
		own.Rows[i] = row[:min(len(row), len(d.Columns))]
		for _, cell := range own.Rows[i] {
			data = table.AppendCell(data, finite(cell))
		}
	}
	d.seen[run], d.parts, d.rows = true, append(d.parts, part{run, len(rows), s.Put(data)}), d.rows+len(rows)
	return own.Check()
}

// table returns the table, whose rows are a stream. Key is the cells that come before run_id.
func (d *details) table(key ...any) *table.Table {
	t, parts := schema.Detail(d.test, d.Detail), d.parts
	width := len(t.Columns)
	t.Stream = &table.Stream{Rows: d.rows, Batches: func(yield func([][]any, error) bool) {
		for _, p := range parts {
			data, err := p.Bytes()
			if err != nil {
				yield(nil, err)
				return
			}
			id, rows, cells := any(p.run.String()), make([][]any, p.rows), make([]any, p.rows*width)
			for i := range rows {
				row := cells[i*width:][:width:width]
				row[copy(row, key)] = id
				for j := len(key) + 1; j < width; j++ {
					row[j], data = cutCell(data)
				}
				rows[i] = row
			}
			if !yield(rows, nil) {
				return
			}
		}
	}}
	return t
}

// cutCell undoes [table.AppendCell].
func cutCell(data []byte) (cell any, rest []byte) {
	switch kind, data := data[0], data[1:]; kind {
	case 'i':
		n, size := binary.Varint(data)
		return n, data[size:]
	case 'r':
		bits, size := binary.Uvarint(data)
		return math.Float64frombits(bits), data[size:]
	case 't':
		length, size := binary.Uvarint(data)
		return string(data[size:][:length]), data[size:][length:]
	case 'b':
		if data[0] == 't' {
			return true, data[len("true"):]
		}
		return false, data[len("false"):]
	default:
		return nil, data
	}
}
