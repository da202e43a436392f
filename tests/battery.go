package tests

import (
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
)

// budget gives a trial so many numbers at the quick level, and the usual multiples above.
func budget(quick float64) stattest.Budget {
	return stattest.Budget{Quick: quick, Standard: 15 * quick, Deep: 200 * quick}
}

// trials is a Battery that is the same for every range.
func trials(all ...stattest.Trial) func(stream.Range) []stattest.Trial {
	return func(stream.Range) []stattest.Trial { return all }
}

// lengths is the Battery of a sweep. A correlation at distance p shows best at
// length 2p, and still well from 1.3p to 5p.
func lengths(numbers stattest.Budget, all ...int64) func(stream.Range) []stattest.Trial {
	var sweep []stattest.Trial
	for _, length := range all {
		sweep = append(sweep, stattest.Trial{Params: param.Values{"length": length}, Numbers: numbers, Least: 1000})
	}
	return trials(sweep...)
}
