package kernel

// The lengths of the Mersenne Twisters' states.
const (
	Twister32 = 624
	Twister64 = 312
)

// Twist32 fills dst, which is whole groups, with MT19937's numbers. x holds its state and then
// as many places as dst, for the words that follow. dst[i] is x[i], tempered.
func Twist32(dst, x []uint32) { twist32(groups(dst), x[:Twister32+len(dst)]) }

// Twist64 is Twist32 for MT19937-64.
func Twist64(dst, x []uint64) { twist64(groups(dst), x[:Twister64+len(dst)]) }

var twist32, twist64 = twist32Go, twist64Go

func twist32Go(dst, x []uint32) {
	oldest, after, near, next := x[:len(dst)], x[1:][:len(dst)], x[397:][:len(dst)], x[Twister32:][:len(dst)]
	for i, y := range oldest {
		joined := y&(1<<31) | after[i]&(1<<31-1)
		next[i] = near[i] ^ joined>>1 ^ 0x9908b0df&-(joined&1)
		y ^= y >> 11
		y ^= y << 7 & 0x9d2c5680
		y ^= y << 15 & 0xefc60000
		dst[i] = y ^ y>>18
	}
}

func twist64Go(dst, x []uint64) {
	oldest, after, near, next := x[:len(dst)], x[1:][:len(dst)], x[156:][:len(dst)], x[Twister64:][:len(dst)]
	for i, y := range oldest {
		joined := y&^(1<<31-1) | after[i]&(1<<31-1)
		next[i] = near[i] ^ joined>>1 ^ 0xb5026f5aa96619e9&-(joined&1)
		y ^= y >> 29 & 0x5555555555555555
		y ^= y << 17 & 0x71d67fffeda60000
		y ^= y << 37 & 0xfff7eee000000000
		dst[i] = y ^ y>>43
	}
}
