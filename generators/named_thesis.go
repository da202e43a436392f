package generators

import (
	"fmt"
	"math/big"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stream"
)

var thesisNamed = []stream.Named{
	{Name: "GGL", Help: "the minimal standard, 16807·X mod (2^31 − 1)", New: ggl},
	{Name: "RAND", Help: "(69069·X + 1) mod 2^32, less its top bit", New: func() *stream.Generator { return lcg31(69069, 1, 1<<32) }},
	{Name: "RAN3", Help: "Knuth's subtractive generator, lags 55 and 24, modulo 10^9", New: ran3},
	{Name: "RANMAR", Help: "Marsaglia, Zaman and Tsang's: lags 97 and 33, less an arithmetic sequence; 24 bits", New: ranmar},
	namedGFSR("R31", 31, 3),
	namedGFSR("R89", 89, 38),
	namedGFSR("R250", 250, 103),
	namedGFSR("R521", 521, 168),
	namedGFSR("R1279", 1279, 418),
	namedGFSR("R4423", 4423, 2098),
	namedGFSR("ZIFF31", 31, 13, 8, 3),
	namedGFSR("PENTA31", 31, 23, 11, 9),
	namedGFSR("ZIFF89", 89, 61, 38, 33),
	namedGFSR("PENTA89", 89, 69, 40, 20),
	namedGFSR("ZIFF1279", 1279, 598, 299, 216),
	namedGFSR("ZIFF9689", 9689, 471, 314, 157),
}

var thesisFamilies = []*stream.Family{gfsrFamily, lcgFamily}

func ggl() *stream.Generator { return lcg31(16807, 0, 1<<31-1) }

func lcg31(a, c, m int64) *stream.Generator {
	return builtIn(lcgFamily, param.Values{"a": big.NewInt(a), "c": big.NewInt(c), "m": big.NewInt(m), "word_bits": int64(31)})
}

func namedGFSR(name string, lags ...int64) stream.Named {
	return stream.Named{
		Name: name,
		Help: fmt.Sprintf("shift register with lags %v; 31 bits", lags),
		New:  func() *stream.Generator { return builtIn(gfsrFamily, param.Values{"lags": lags}) },
	}
}

// builtIn returns a member of a family whose values are constants of ours.
func builtIn(family *stream.Family, v param.Values) *stream.Generator {
	g, err := family.New(v)
	if err != nil {
		panic(err)
	}
	return g
}
