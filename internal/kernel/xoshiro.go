package kernel

import "math/bits"

// XoshiroLanes is how many stretches of one stream Xoshiro makes side by side.
const XoshiroLanes = 8

// Xoshiros holds a state of xoshiro256 in each column.
type Xoshiros = [4][XoshiroLanes]uint64

// Xoshiro gives each state an equal stretch of dst, of even length, to fill with the numbers of xoshiro256** or ++.
// Then it makes each state the xor of its next 256, each under a mask of leap.
func Xoshiro(dst []uint64, states *Xoshiros, leap *[256]uint64, plus bool) {
	if stretch := len(groups(dst)) / XoshiroLanes; plus {
		xoshiroPlus(dst, states, leap, stretch)
	} else {
		xoshiroStar(dst, states, leap, stretch)
	}
}

var xoshiroStar, xoshiroPlus = xoshiroGo(XoshiroStar), xoshiroGo(XoshiroPlus)

func xoshiroGo(fill func(state, dst []uint64)) func([]uint64, *Xoshiros, *[256]uint64, int) {
	return func(dst []uint64, states *Xoshiros, leap *[256]uint64, stretch int) {
		for lane := range XoshiroLanes {
			state := []uint64{states[0][lane], states[1][lane], states[2][lane], states[3][lane]}
			fill(state, dst[lane*stretch:][:stretch])
			a, b, c, d := state[0], state[1], state[2], state[3]
			var sum [4]uint64
			for _, mask := range leap {
				sum = [4]uint64{sum[0] ^ a&mask, sum[1] ^ b&mask, sum[2] ^ c&mask, sum[3] ^ d&mask}
				a, b, c, d = xoshiroStep(a, b, c, d)
			}
			for word := range states {
				states[word][lane] = sum[word]
			}
		}
	}
}

// XoshiroStar fills dst from one state of xoshiro256**.
func XoshiroStar(state, dst []uint64) {
	a, b, c, d := state[0], state[1], state[2], state[3]
	for i := range dst {
		dst[i] = bits.RotateLeft64(b*5, 7) * 9
		a, b, c, d = xoshiroStep(a, b, c, d)
	}
	state[0], state[1], state[2], state[3] = a, b, c, d
}

// XoshiroPlus fills dst from one state of xoshiro256++.
func XoshiroPlus(state, dst []uint64) {
	a, b, c, d := state[0], state[1], state[2], state[3]
	for i := range dst {
		dst[i] = bits.RotateLeft64(a+d, 23) + a
		a, b, c, d = xoshiroStep(a, b, c, d)
	}
	state[0], state[1], state[2], state[3] = a, b, c, d
}

func xoshiroStep(a, b, c, d uint64) (_, _, _, _ uint64) {
	c, d = c^a, d^b
	return a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)
}
