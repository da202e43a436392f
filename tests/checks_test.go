package tests_test

import (
	"testing"

	"github.com/rnglab/rnglab/pipeline/checks"
	"github.com/rnglab/rnglab/tests"
)

func TestEveryTestPassesTheChecksThatAuthorsGet(t *testing.T) {
	for _, test := range tests.All() {
		if test.Name == "spectral" {
			continue // it reads a congruence, and no numbers
		}
		for _, p := range tests.SmallRuns(test) {
			t.Run(test.Name, func(t *testing.T) {
				t.Parallel()
				checks.Test(t, test, p)
			})
		}
	}
}
