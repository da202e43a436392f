package algorithm

import (
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/rnglab/rnglab/generators/stream"
)

// RCARRY's numbers are the digits of one long subtraction, so the size of a
// digit is ours to choose. In words of 64 bits its lags are 9 and 3¾, and the
// processor's own borrow does the work of 2⅔ numbers at a time.

// roundBytes is the size of the state, which a round replaces.
const roundBytes = 72

// A luxury joins so many of RCARRY's digits to a number, and keeps the first numbers of each block.
type luxury struct{ digits, block, kept int }

func (l luxury) describe(definition string) stream.Generator {
	period := rcarry.describe(0).Period
	if l.block > l.kept {
		period.Mul(period, big.NewInt(int64(l.kept)))
	}
	_, bytes := l.batch()
	return stream.Generator{Definition: definition, Range: stream.Bits(24 * l.digits), Jumps: true, State: int64(bytes),
		Period:    period.Quo(period, big.NewInt(48)), // the states lie on 48 cycles of one length
		Cost:      0.3 + 0.15*float64(l.digits*l.block)/float64(l.kept),
		CheckSeed: seedBetween(1, ranluxSeedModulus-1)}
}

// batch returns how many blocks, and bytes, are computed at a time. They end with a round.
func (l luxury) batch() (blocks, bytes int) {
	for bytes%roundBytes != 0 || bytes < 4096 {
		blocks, bytes = blocks+1, bytes+3*l.digits*l.block
	}
	return blocks, bytes
}

// open returns the numbers that follow start.
func (l luxury) open(start *carrySource) stream.Source {
	if l.digits == 1 {
		return openLuxury[uint32](l, start)
	}
	return openLuxury[uint64](l, start)
}

func openLuxury[W stream.Word](l luxury, digits *carrySource) stream.Source {
	size := 3 * l.digits
	blocks, length := l.batch()
	x := make([]byte, roundBytes+length+8) // the state, a batch, and room to load its last number
	store := func() {
		for i, digit := range digits.state() {
			binary.LittleEndian.PutUint32(x[3*i:], uint32(digit))
		}
	}
	store()
	source := inBatches(blocks*l.kept, func(batch []W) {
		digits.carry = subtractRounds(x[:roundBytes+length], digits.carry)
		for from := x[roundBytes:]; len(batch) > 0; batch, from = batch[l.kept:], from[l.block*size:] {
			unpack(batch[:l.kept], from)
		}
		copy(x, x[length:][:roundBytes])
	}, func(n int64) {
		unpackDigits := make([]uint32, 24)
		unpack(unpackDigits, x)
		for i, digit := range unpackDigits {
			digits.state()[i] = uint64(digit)
		}
		digits.jump(new(big.Int).Mul(big.NewInt(n/int64(l.kept)), big.NewInt(int64(l.block*l.digits))))
		store()
	})
	source.near = int64(2e5 * l.kept / l.block)
	return source
}

// unpack reads numbers that take three quarters of a W each.
func unpack[W stream.Word](dst []W, from []byte) {
	switch dst := any(dst).(type) {
	case []uint32:
		for ; len(dst) >= 8 && len(from) >= 25; dst, from = dst[8:], from[24:] {
			at := func(i int) uint32 { return binary.LittleEndian.Uint32(from[3*i:]) & (1<<24 - 1) }
			dst[0], dst[1], dst[2], dst[3] = at(0), at(1), at(2), at(3)
			dst[4], dst[5], dst[6], dst[7] = at(4), at(5), at(6), at(7)
		}
		for i := range dst {
			dst[i] = binary.LittleEndian.Uint32(from[3*i:]) & (1<<24 - 1)
		}
	case []uint64:
		for i := range dst {
			dst[i] = binary.LittleEndian.Uint64(from[6*i:]) & (1<<48 - 1)
		}
	}
}

// subtractRounds fills x from its first round on, and returns the last borrow.
func subtractRounds(x []byte, borrow uint64) uint64 {
	le := binary.LittleEndian
	join := func(low, high uint64) uint64 { return low>>16 | high<<48 }
	a, b, c, d := le.Uint64(x[40:]), le.Uint64(x[48:]), le.Uint64(x[56:]), le.Uint64(x[64:])
	for ; len(x) >= roundBytes+24; x = x[24:] { // three words need only those before them
		p, q, r := join(a, b), join(b, c), join(c, d)
		p, borrow = bits.Sub64(p, le.Uint64(x), borrow)
		q, borrow = bits.Sub64(q, le.Uint64(x[8:]), borrow)
		r, borrow = bits.Sub64(r, le.Uint64(x[16:]), borrow)
		le.PutUint64(x[72:], p)
		le.PutUint64(x[80:], q)
		le.PutUint64(x[88:], r)
		a, b, c, d = d, p, q, r
	}
	return borrow
}
