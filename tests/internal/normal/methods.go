package normal

import (
	"math"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/kernel"
)

// uniforms fills dst with (X + ½)/M of the next numbers. Where M is over 2⁵²,
// that may round to 1.
func uniforms(r *stream.Reader, dst []float64) error {
	scale := 1 / r.Range.Float()
	for len(dst) > 0 {
		if r.Range.Narrow() {
			block, err := stream.Borrow[uint32](r, int64(len(dst)))
			if err != nil {
				return err
			}
			kernel.Midpoints(dst, block, scale)
			dst = dst[len(block):]
			continue
		}
		block, err := stream.Borrow[uint64](r, int64(len(dst)))
		if err != nil {
			return err
		}
		for i, x := range block {
			// Converting the halves avoids a branch on the top bit.
			dst[i] = (float64(uint32(x>>32))*0x1p32 + (float64(uint32(x)) + 0.5)) * scale
		}
		dst = dst[len(block):]
	}
	return nil
}

// The transforms turn pairs of uniform numbers into deviates, and return how
// many they wrote.

func ratio(dst, u []float64) (n int) {
	for height := math.Sqrt(2 / math.E); len(u) >= 2; u = u[2:] {
		x := height * (u[1] + u[1] - 1) / u[0]
		dst[n] = x
		if x*x <= -4*math.Log(u[0]) {
			n++
		}
	}
	return n
}

func boxMuller(dst, u []float64) int {
	for i := 0; i+1 < len(u); i += 2 {
		radius := math.Sqrt(-2 * math.Log(u[i]))
		sin, cos := math.Sincos(2 * math.Pi * u[i+1])
		dst[i], dst[i+1] = radius*cos, radius*sin
	}
	return len(u)
}

// fillFromSums writes (Σu − terms/2)·√(12/terms). It adds the numbers' halves
// as integers, so a sum is exact until it is centred.
func fillFromSums[W stream.Word](r *stream.Reader, dst []float64, terms int64) error {
	var (
		scale           = math.Sqrt(3/float64(terms)) / r.Range.Float()
		maxHigh, maxLow = int64(r.Range.Max >> 32), int64(uint32(r.Range.Max))
		block           []W
		err             error
	)
	for i := range dst {
		var high, low int64
		for left := terms; left > 0; {
			if len(block) == 0 {
				if block, err = stream.Next[W](r, left+int64(len(dst)-1-i)*terms); err != nil {
					return err
				}
			}
			n := min(left, int64(len(block)))
			h, l := sumHalves(block[:n])
			high, low, left, block = high+h, low+l, left-n, block[n:]
		}
		dst[i] = (float64(2*high-terms*maxHigh)*0x1p32 + float64(2*low-terms*maxLow)) * scale
	}
	return nil
}

func sumHalves[W stream.Word](words []W) (high, low int64) {
	var whole, upper uint64 // whole may wrap, and still tells the lower halves' sum
	for ; len(words) >= 4; words = words[4:] {
		a, b, c, d := uint64(words[0]), uint64(words[1]), uint64(words[2]), uint64(words[3])
		whole += a + b + c + d
		upper += a>>32 + b>>32 + c>>32 + d>>32
	}
	for _, x := range words {
		whole += uint64(x)
		upper += uint64(x) >> 32
	}
	return int64(upper), int64(whole - upper<<32)
}
