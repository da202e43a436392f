package kernel

// These generators hash a counter, so every lane can work alone.

// SplitMixStep is 2⁶⁴ over the golden ratio.
const SplitMixStep = 0x9e3779b97f4a7c15

// SplitMix fills dst with the numbers of SplitMix64 that follow counter.
func SplitMix(dst []uint64, counter uint64) {
	whole := len(dst) &^ (Group - 1)
	if whole > 0 {
		splitMix(dst[:whole], counter)
	}
	splitMixGo(dst[whole:], counter+uint64(whole)*SplitMixStep)
}

var splitMix = splitMixGo

func splitMixGo(dst []uint64, counter uint64) {
	for i := range dst {
		counter += SplitMixStep
		z := (counter ^ counter>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		dst[i] = z ^ z>>31
	}
}

// PhiloxGroup is how many numbers Philox takes at a time.
const PhiloxGroup = 2 * Group

// Philox fills dst, which is whole groups, with Philox4x32-10's four numbers for each counter from first on.
func Philox(dst []uint32, key, first uint64) {
	var keys [20]uint64
	for round, k0, k1 := 0, uint32(key), uint32(key>>32); round < 10; round++ {
		keys[2*round], keys[2*round+1] = uint64(k0), uint64(k1)
		k0, k1 = k0+0x9e3779b9, k1+0xbb67ae85
	}
	_ = dst[PhiloxGroup-1]
	philox(dst[:len(dst)&^(PhiloxGroup-1)], &keys, first)
}

var philox = philoxGo

func philoxGo(dst []uint32, keys *[20]uint64, counter uint64) {
	for ; len(dst) >= 4; dst, counter = dst[4:], counter+1 {
		a, b, c, d := uint32(counter), uint32(counter>>32), uint32(0), uint32(0)
		for k := 0; k < len(keys)-3; k += 4 {
			a, b, c, d = philoxRound(a, b, c, d, keys[k], keys[k+1])
			a, b, c, d = philoxRound(a, b, c, d, keys[k+2], keys[k+3])
		}
		dst[0], dst[1], dst[2], dst[3] = a, b, c, d
	}
}

func philoxRound(a, b, c, d uint32, k0, k1 uint64) (_, _, _, _ uint32) {
	p, q := 0xd2511f53*uint64(a), 0xcd9e8d57*uint64(c)
	return uint32(q>>32) ^ (b ^ uint32(k0)), uint32(q), uint32(p>>32) ^ (d ^ uint32(k1)), uint32(p)
}
