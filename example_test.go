package rnglab_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/rnglab/rnglab"
)

func ExampleBattery() {
	report, err := rnglab.Battery(context.Background(), rand.NewPCG(1, 2), rnglab.Quick)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Passed)
	// Output: true
}

// shiftRegister is X = X₋₃₁ xor X₋₃, which is quick and has a hidden flaw.
type shiftRegister struct {
	words [31]uint64
	next  int
}

func newShiftRegister(seed uint64) *shiftRegister {
	s, first := new(shiftRegister), rand.NewPCG(seed, 0)
	for i := range s.words {
		s.words[i] = first.Uint64()
	}
	return s
}

func (s *shiftRegister) Uint64() uint64 {
	i := s.next
	s.words[i] ^= s.words[(i+28)%31]
	s.next = (i + 1) % 31
	return s.words[i]
}

// A sweep over lengths shows how far a correlation reaches.
func ExampleTest() {
	params := rnglab.Params{"length": []int{20, 30, 40, 50, 60}, "samples": 100_000}
	report, err := rnglab.Test(context.Background(), newShiftRegister(1), "nblock", params)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Passed, report.CorrelationLength)
	// Output: false 40
}

// congruence has 32 bits, of which the last repeat quickly.
type congruence uint32

func (x *congruence) Uint64() uint64 {
	*x = 69069**x + 1
	return uint64(*x)
}

func ExampleBits() {
	source := rnglab.Bits(new(congruence), 32)
	report, err := rnglab.Test(context.Background(), source, "cluster", rnglab.Params{"bits": []int{1, 2, 31, 32}, "samples": 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Tests[0].FailingBits)
	// Output: [31 32]
}

func ExampleParallel() {
	// A code that seeds by the rank within a node of 64 cores.
	report, err := rnglab.Parallel(context.Background(), func(rank uint64) rand.Source {
		return rand.NewPCG(42, rank%64)
	}, 65, rnglab.Express)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Passed)
	fmt.Println(report.Findings[1])
	// Output:
	// false
	// It gives its workers the same numbers: stream 0 and stream 64 are the same.
}
