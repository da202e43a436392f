package tablefile

import (
	"encoding/binary"
	"math"

	"github.com/xitongsys/parquet-go/parquet"
)

// longestBound keeps long text out of the footer, which every reader loads.
const longestBound = 256

// columnStatistics is what readers skip a row group by. The library's own miscount nulls.
type columnStatistics struct {
	nulls           int64
	least, greatest any
}

func (s *columnStatistics) add(cell any) {
	switch {
	case cell == nil:
		s.nulls++
	case s.least == nil:
		s.least, s.greatest = cell, cell
	case less(cell, s.least):
		s.least = cell
	case less(s.greatest, cell):
		s.greatest = cell
	}
}

func less(a, b any) bool {
	switch a := a.(type) {
	case int64:
		return a < b.(int64)
	case float64:
		return a < b.(float64)
	case string:
		return a < b.(string)
	}
	return !a.(bool) && b.(bool)
}

func (s columnStatistics) stored() *parquet.Statistics {
	stored := &parquet.Statistics{NullCount: &s.nulls}
	if s.least == nil {
		return stored
	}
	if least, greatest := bound(s.least, -1), bound(s.greatest, +1); max(len(least), len(greatest)) <= longestBound {
		stored.MinValue, stored.MaxValue = least, greatest
	}
	return stored
}

// bound encodes a cell. A real zero gets the given sign, so that the bounds hold both zeros.
func bound(cell any, sign float64) []byte {
	switch v := cell.(type) {
	case int64:
		return binary.LittleEndian.AppendUint64(nil, uint64(v))
	case float64:
		if v == 0 {
			v = math.Copysign(0, sign)
		}
		return binary.LittleEndian.AppendUint64(nil, math.Float64bits(v))
	case string:
		return []byte(v)
	}
	if cell.(bool) {
		return []byte{1}
	}
	return []byte{0}
}
