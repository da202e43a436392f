package cluster

import (
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// A field is a run of adjacent bits of a number.
type field struct{ shift, width int }

// Read fills lattices row by row from r, one for each of the given bits of the
// same numbers, and repeats that count times. It passes record each score, with
// the index of its bit. The bits must differ, and lie in the word.
func Read(r *stream.Reader, size int, bits []int64, count int64, record func(index int, score int64)) error {
	var fields []field
	var indices []int // of the bit in each lane
	for i := len(bits) - 1; i >= 0; i-- {
		if i+1 < len(bits) && bits[i]+1 == bits[i+1] {
			fields[len(fields)-1].width++
		} else {
			fields = append(fields, field{r.Range.Width() - int(bits[i]), 1})
		}
		indices = append(indices, i)
	}
	b := borrowBatch(size)
	defer batches.Put(b)
	for count > 0 {
		together := int(min(count, int64(laneCount/max(1, len(bits)))))
		clear(b.colours)
		for i := range together {
			if err := fill(r, b.colours, fields, i*len(bits)); err != nil {
				return err
			}
		}
		for lane, score := range b.scores(together * len(bits)) {
			record(indices[lane%len(bits)], score)
		}
		count -= int64(together)
	}
	return nil
}

// fill puts the fields of the next numbers side by side in colours, from lane on.
func fill(r *stream.Reader, colours []uint64, fields []field, lane int) error {
	for len(colours) > 0 {
		var n int
		var err error
		if most := int64(len(colours)); r.Range.Narrow() {
			var numbers []uint32
			numbers, err = stream.Borrow[uint32](r, most)
			n = deposit(colours, numbers, fields, lane)
		} else {
			var numbers []uint64
			numbers, err = stream.Borrow[uint64](r, most)
			n = deposit(colours, numbers, fields, lane)
		}
		if err != nil {
			return err
		}
		colours = colours[n:]
	}
	return nil
}

func deposit[W stream.Word](colours []uint64, numbers []W, fields []field, lane int) int {
	for _, f := range fields {
		kernel.Deposit(colours, numbers, f.shift, f.width, lane)
		lane += f.width
	}
	return len(numbers)
}

// Cost returns roughly how many nanoseconds Read takes for each number.
func Cost(bits int) float64 {
	return kernel.Cost(0.7, 0.2, 0.15) + kernel.Cost(75, 22, 20)/float64(laneCount/max(1, bits))
}
