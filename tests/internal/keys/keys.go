// Package keys sorts nearly uniform integers and counts their repeats, by radix
// passes that fit the processor's cache. Keys of any other kind only take longer.
package keys

import (
	"math/bits"
	"slices"
)

const (
	widestDigit = 11      // so many streams of writes still fit the first cache
	finest      = 1 << 13 // the most keys that one pass puts nearly in order
	few         = 24      // keys that insertion sorts
)

// Sort puts keys of so many bits in order. scratch must be as long.
func Sort(keys, scratch []uint64, width int) {
	sortInto(scratch[:len(keys)], keys, width, true)
}

// sortInto sorts from into to, or back into from if stay is set. It spoils the other.
func sortInto(to, from []uint64, width int, stay bool) {
	if len(from) <= finest || width == 0 {
		if sortFew(to, from, width); stay {
			copy(from, to)
		}
		return
	}
	digit := min(width, widestDigit, bits.Len(uint(len(from)/(finest/4))))
	var ends [1 << widestDigit]uint32
	spread(to, from, ends[:1<<digit], width-digit)
	start := uint32(0)
	for _, end := range ends[:1<<digit] {
		sortInto(from[start:end], to[start:end], width-digit, !stay)
		start = end
	}
}

// spread orders keys by the digit above shift, and returns the most that share one.
// It leaves in ends, which starts at zero, where each digit's keys end.
func spread(to, from []uint64, ends []uint32, shift int) (fullest uint32) {
	mask := uint64(len(ends) - 1)
	for _, key := range from {
		ends[key>>(shift&63)&mask]++
	}
	start := uint32(0)
	for i, count := range ends {
		ends[i], start, fullest = start, start+count, max(fullest, count)
	}
	for _, key := range from {
		end := &ends[key>>(shift&63)&mask]
		to[*end] = key
		*end++
	}
	return fullest
}

// sortFew spreads keys over more digits than there are keys, which leaves little to mend.
func sortFew(to, from []uint64, width int) {
	digit := min(width, bits.Len(uint(len(from))))
	if len(from) <= few || width == 0 {
		copy(to, from)
	} else if digit <= widestDigit-2 {
		var ends [1 << (widestDigit - 2)]uint32
		if spread(to, from, ends[:1<<digit], width-digit) > few {
			slices.Sort(to)
		}
	} else {
		var ends [2 * finest]uint32
		if spread(to, from, ends[:1<<digit], width-digit) > few {
			slices.Sort(to)
		}
	}
	insertion(to)
}

// insertion moves each key back one place without a branch, since few go further.
func insertion(keys []uint64) {
	if len(keys) < 2 {
		return
	}
	before, largest := uint64(0), keys[0]
	for i := 1; i < len(keys); i++ {
		key := min(keys[i], largest)
		largest = max(keys[i], largest)
		if keys[i-1] = key; key < before {
			for j := i - 1; j > 0 && keys[j-1] > key; j-- {
				keys[j], keys[j-1] = keys[j-1], key
			}
			key = before
		}
		before = key
	}
	keys[len(keys)-1] = largest
}

// Repeats returns how many keys equal an earlier one. It spoils keys, and scratch must be as long.
//
// A key marks a bit of a table, by its hash. Only those whose bit is marked twice can be repeats, and they are few.
func Repeats(keys, scratch []uint64) (repeats int64) {
	const part, marks = 1 << 14, 19
	for i := range keys {
		keys[i] *= 0x9e3779b97f4a7c15 // odd, so distinct keys stay so
	}
	digit := min(widestDigit, bits.Len(uint((len(keys)-1)/part)))
	ends := []uint32{uint32(len(keys))}
	if digit > 0 {
		ends = make([]uint32, 1<<digit)
		spread(scratch, keys, ends, 64-digit)
		keys = scratch
	}
	start, shift := uint32(0), (64-digit-marks)&63
	for _, end := range ends {
		var once, twice [1 << marks / 64]uint64
		for _, key := range keys[start:end] {
			word, bit := key>>shift%(1<<marks)/64, uint64(1)<<(key>>shift%64)
			twice[word] |= once[word] & bit
			once[word] |= bit
		}
		suspects := keys[start:start]
		for _, key := range keys[start:end] {
			if twice[key>>shift%(1<<marks)/64]>>(key>>shift%64)&1 != 0 {
				suspects = append(suspects, key)
			}
		}
		slices.Sort(suspects)
		repeats, start = repeats+int64(len(suspects)-len(slices.Compact(suspects))), end
	}
	return repeats
}
