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

// AddProducts adds to sums[lag] the sum of a[i]·b[i+lag], which must fit in an int32. The length of a is a multiple of 16.
func AddProducts(sums []int64, a, b []int16) {
	if len(sums) > 0 && len(a) > 0 {
		addProducts(sums, a, b[:len(a)+len(sums)-1])
	}
}

var addProducts = addProductsGo

func addProductsGo(sums []int64, a, b []int16) {
	for lag := range sums {
		var sum int64
		for a, b := a, b[lag:]; len(a) >= 8 && len(b) >= 8; a, b = a[8:], b[8:] {
			term := func(i int) int64 { return int64(a[i]) * int64(b[i]) }
			sum += term(0) + term(1) + term(2) + term(3) + term(4) + term(5) + term(6) + term(7)
		}
		sums[lag] += sum
	}
}

// XorShifted adds to a polynomial over GF(2) the product of another and x^by, for by < 64.
// It sets dst[i] to a[i] xor the high word of b[i+1]:b[i] shifted left.
func XorShifted(dst, a, b []uint64, by int) {
	whole := len(dst) &^ 3
	if whole > 0 {
		xorShifted(dst[:whole], a[:whole], b[:whole+1], by)
	}
	xorShiftedGo(dst[whole:], a[whole:], b[whole:], by)
}

var xorShifted = xorShiftedGo

func xorShiftedGo(dst, a, b []uint64, by int) {
	factor := uint64(1) << (by & 63) // one product shifts both ways
	carry, _ := bits.Mul64(b[0], factor)
	a, b = a[:len(dst)], b[1:][:len(dst)]
	for i := range dst {
		high, shifted := bits.Mul64(b[i], factor)
		dst[i], carry = a[i]^shifted^carry, high
	}
}
