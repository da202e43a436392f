package tests

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// budget gives a trial so many numbers at the two lowest levels, and the usual multiples above.
func budget(express, quick float64) stattest.Budget {
	return stattest.Budget{Express: express, Quick: quick, Standard: 15 * quick, Deep: 200 * quick}
}

func times(b stattest.Budget, n int64) stattest.Budget {
	by := float64(n)
	return stattest.Budget{Express: by * b.Express, Quick: by * b.Quick, Standard: by * b.Standard, Deep: by * b.Deep}
}

// trials is a Battery that is the same for every generator.
func trials(all ...stattest.Trial) func(*stream.Generator) []stattest.Trial {
	return func(*stream.Generator) []stattest.Trial { return all }
}

// lengths is the Battery of a sweep. A correlation at distance p shows best at
// length 2p, and still well from 1.3p to 5p.
func lengths(numbers stattest.Budget, all ...int64) func(*stream.Generator) []stattest.Trial {
	var sweep []stattest.Trial
	for _, length := range all {
		sweep = append(sweep, stattest.Trial{Params: param.Values{"length": length}, Numbers: numbers, Least: 1000})
	}
	return trials(sweep...)
}
