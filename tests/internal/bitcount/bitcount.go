// Package bitcount counts the ones at every position of many words at once.
package bitcount

import "github.com/rnglab/rnglab/generators/stream"

// Ones holds a count for each position, from the least significant.
type Ones [64]int64

// At returns the count of a bit of words in r, bit 1 being the most significant.
func (counts *Ones) At(r stream.Range, bit int64) int64 {
	if position := int64(r.Width()) - bit; position >= 0 {
		return counts[position]
	}
	return 0
}

// Add counts the ones of words.
//
// Carry-save adders reduce sixteen words to one whose bits weigh sixteen, and
// only that one is spread over counters, which are the bytes of eight words.
func Add[W stream.Word](counts *Ones, words []W) {
	var ones, twos, fours, eights W
	for len(words) >= 16 {
		var sixteens lanes
		for room := 255; room > 0 && len(words) >= 16; room, words = room-1, words[16:] {
			var a, b, c, d, e, f W
			a, ones = adder(ones, words[0], words[1])
			b, ones = adder(ones, words[2], words[3])
			c, twos = adder(twos, a, b)
			a, ones = adder(ones, words[4], words[5])
			b, ones = adder(ones, words[6], words[7])
			d, twos = adder(twos, a, b)
			e, fours = adder(fours, c, d)
			a, ones = adder(ones, words[8], words[9])
			b, ones = adder(ones, words[10], words[11])
			c, twos = adder(twos, a, b)
			a, ones = adder(ones, words[12], words[13])
			b, ones = adder(ones, words[14], words[15])
			d, twos = adder(twos, a, b)
			f, fours = adder(fours, c, d)
			a, eights = adder(eights, e, f)
			sixteens.add(uint64(a), 0)
		}
		counts.add(&sixteens, 4)
	}
	var rest lanes
	for weight, word := range [...]W{ones, twos, fours, eights} {
		rest.add(uint64(word), weight)
	}
	for _, word := range words {
		rest.add(uint64(word), 0)
	}
	counts.add(&rest, 0)
}

func adder[W stream.Word](a, b, c W) (carry, sum W) {
	odd := b ^ c
	return b&c | odd&a, odd ^ a
}

// lanes counts position 8·i + j in byte i of word j.
type lanes [8]uint64

func (l *lanes) add(word uint64, shift int) {
	const lowest = 0x0101010101010101
	l[0] += word & lowest << shift
	l[1] += word >> 1 & lowest << shift
	l[2] += word >> 2 & lowest << shift
	l[3] += word >> 3 & lowest << shift
	l[4] += word >> 4 & lowest << shift
	l[5] += word >> 5 & lowest << shift
	l[6] += word >> 6 & lowest << shift
	l[7] += word >> 7 & lowest << shift
}

func (counts *Ones) add(l *lanes, shift int) {
	for position := range counts {
		counts[position] += int64(uint8(l[position%8]>>(position&^7))) << shift
	}
}
