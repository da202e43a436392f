package kernel

import "math/bits"

// A Column holds one bit each of many numbers.
type Column = [32]uint64

// AddShared adds to sums[j] how many bits are set in both own and others[j].
func AddShared(sums []int64, own *Column, others []Column) {
	if len(others) > 0 {
		addShared(sums[:len(others)], own, others)
	}
}

var addShared = addSharedGo

func addSharedGo(sums []int64, own *Column, others []Column) {
	for j := range others {
		other, both := &others[j], 0
		for k, word := range own {
			both += bits.OnesCount64(word & other[k])
		}
		sums[j] += int64(both)
	}
}
