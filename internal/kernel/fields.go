package kernel

import "math/bits"

// CountFields counts the bits of each word from shift up. The length of counts is a power of two.
func CountFields(counts []uint32, words []uint64, shift uint) {
	whole, width := len(words)&^7, uint(bits.Len(uint(len(counts)))-1)
	if _ = counts[0]; whole > 0 {
		countFields(counts, words[:whole], shift&63, width)
	}
	for _, word := range words[whole:] {
		counts[word>>(shift&63)&(1<<width-1)]++
	}
}

var countFields = countFieldsGo

func countFieldsGo(counts []uint32, words []uint64, shift, _ uint) {
	if len(counts) == 0 { // spares the loop its bounds checks
		return
	}
	for mask := uint64(len(counts) - 1); len(words) >= 4; words = words[4:] {
		counts[words[0]>>(shift&63)&mask]++
		counts[words[1]>>(shift&63)&mask]++
		counts[words[2]>>(shift&63)&mask]++
		counts[words[3]>>(shift&63)&mask]++
	}
}
