package kernel

import "unsafe"

// XorLagged runs a shift register on a ring: for i from from up to to, ring[i]
// becomes the xor of ring[i−lag] over the lags, indices wrapping around.
//
// The ring's last Group words are not part of it: the caller keeps a copy of
// the first Group there, so that no read has to wrap midway. from, to and the
// size are multiples of Group, and each lag is from Group to the size.
func XorLagged(ring []uint32, from, to int, lags []int) {
	if from < to {
		_, _ = ring[to+Group-1], lags[0]
		xorLagged(ring, from, to, lags)
	}
}

var xorLagged = xorLaggedGo

func xorLaggedGo(ring []uint32, from, to int, lags []int) {
	size := len(ring) - Group
	sixteenAt := func(i int) *[8]uint64 { return (*[8]uint64)(unsafe.Pointer((*[16]uint32)(ring[i : i+16]))) }
	for i := from; i < to; i += 16 {
		var a, b, c, d, e, f, g, h uint64
		for _, lag := range lags {
			j := i - lag
			if j < 0 {
				j += size
			}
			x := sixteenAt(j)
			a, b, c, d, e, f, g, h = a^x[0], b^x[1], c^x[2], d^x[3], e^x[4], f^x[5], g^x[6], h^x[7]
		}
		x := sixteenAt(i)
		x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7] = a, b, c, d, e, f, g, h
	}
}
