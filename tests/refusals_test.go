package tests

import (
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

func TestPlansNameWhatTheyRefuse(t *testing.T) {
	word, pipe := soundGenerator(stream.Bits(31)), soundGenerator(stream.Bits(31))
	pipe.Supply = stream.Pipe
	for _, c := range []struct {
		test string
		g    *stream.Generator
		p    param.Values
		want string
	}{
		{"equidistribution", soundGenerator(stream.Range{}), nil, "too coarse"},
		{"dtuple", soundGenerator(stream.Bits(2)), nil, "width: a window of 3 bits does not fit in a word of 2"},
		{"dtuple", word, param.Values{"dimension": 24, "width": 24}, "dimension: dimension × width is 576 bits"},
		{"dtuple", word, param.Values{"dimension": 8, "samples": 1 << 27}, "bits: with 16777216 patterns each"},
		{"dtuple", word, param.Values{"samples": 2559}, "samples: 512 patterns need at least 2560"},
		{"dtuple", word, param.Values{"samples": 2560, "repeats": 3}, "need at least 4 repeats"},
		{"dtuple", word, param.Values{"samples": 1_000_000_000, "repeats": 2}, "could overflow"},
		{"rank", word, param.Values{"repeats": 1_000_000}, "repeats: at most 133333"},
		{"rank", word, param.Values{"rows": 100}, "samples: 1000 matrices of 100 × 2 are too few"},
		{"rank", word, param.Values{"samples": 1}, "too few"},
		{"condition", soundGenerator(stream.Bits(13)), nil, "unless M is at least 16000, and it is 8192"},
		{"gaussian", word, param.Values{"rows": 1_000_000, "method": "clt", "terms": 1_000_000}, "more numbers than can be counted"},
		{"eigenvalues", soundGenerator(stream.Bits(8)), nil, "too coarse"},
		{"uniformity", soundGenerator(stream.Range{Max: 98}), nil, "M = 99 cannot fill 100 bins"},
		{"uniformity", word, param.Values{"samples": 999}, "need at least 1000"},
		{"wolff", word, param.Values{"size": 512, "samples": 1 << 27}, "samples: sum_m2 could overflow"},
		{"wolff", soundGenerator(stream.Bits(7)), nil, "size: the stream is too coarse: M = 128 cannot pick each of 256 sites"},
		{"wolff", soundGenerator(stream.Bits(12)), nil, "samples: the stream is too coarse: M = 4096 rounds the probability"},
		{"end_to_end", word, param.Values{"length": 1}, "length: must be at least 2"},
		{"end_to_end", word, param.Values{"length": 10_000_000}, "samples: sum_r2 could overflow"},
		{"end_to_end", soundGenerator(stream.Bits(1)), nil, "a step needs four values"},
		{"end_to_end", soundGenerator(stream.Range{Max: 998}), nil, "M = 999 has uneven quarters"},
		{"hull", soundGenerator(stream.Range{}), nil, "a turn needs two values"},
		{"hull", soundGenerator(stream.Range{Max: 998}), nil, "M = 999 is odd"},
		{"pairs", soundGenerator(stream.Bits(8)), param.Values{"zoom": 257}, "zoom: the stream is too coarse"},
		{"bitmap", word, param.Values{"size": 200}, "size: 31 bits on 40000 sites"},
		{"spectral", word, nil, "needs a linear congruential generator"},
		{"period", pipe, nil, "save the numbers to a file"},
		{"period", word, param.Values{"match": 1}, "could come again by chance"},
		{"period", word, param.Values{"samples": 256}, "must be more than match"},
	} {
		if _, err := planTrial(namedTest(t, c.test), c.g, 1, c.p); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %v: got %v, want %q", c.test, c.p, err, c.want)
		}
	}
}
