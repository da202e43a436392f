package cluster

import (
	"math"
	"math/big"
)

const (
	digitBits = 25 // a score is at most Largest·MaxSize², which is one digit
	powerSums = 1 + 2 + 3 + 4
	lastBin   = 32

	// TallySize is the length of a Tally.
	TallySize = powerSums + 2*lastBin + 1
	// MaxTallied is how many scores a Tally has room for.
	MaxTallied = 1e11
)

// A Tally holds the sums of the first four powers of some scores, and then their
// histogram. The powers outgrow an int64, so each of their digits has its own
// sum. That keeps the moments exact, and lets tallies add up.
type Tally []int64

// Repeated returns the Tally of n scores of zero, which fall in bin.
func Repeated(bin int, n int64) Tally {
	t := make(Tally, TallySize)
	*t.bin(bin) = n
	return t
}

func (t Tally) bin(bin int) *int64 { return &t[powerSums+lastBin+min(max(bin, -lastBin), lastBin)] }

// Add counts a score. The bins run from −32 to 32, and those two take all beyond.
func (t Tally) Add(score int64, bin int) {
	*t.bin(bin)++
	power := [4]int64{1}
	for k := 1; k <= len(power); k++ {
		var carry int64
		for i := range k {
			carry += power[i] * score
			power[i], carry = carry&(1<<digitBits-1), carry>>digitBits
			t[i] += power[i]
		}
		t = t[k:]
	}
}

// Bins yields each bin that is not empty, with its count.
func (t Tally) Bins(yield func(bin int, count int64) bool) {
	for bin := -lastBin; bin <= lastBin; bin++ {
		if count := *t.bin(bin); count > 0 && !yield(bin, count) {
			return
		}
	}
}

// Moments describes some scores. The last two are NaN if Deviation is 0.
type Moments struct {
	Sum       int64
	Deviation float64 // divides by n − 1
	Skewness  float64
	Kurtosis  float64 // less a Gaussian's
}

// Moments returns those of the n scores in t.
func (t Tally) Moments(n int64) Moments {
	// sums[j] starts as Σ(n·score)^j.
	sums, digits := []*big.Int{big.NewInt(n)}, t
	for k := 1; k <= 4; k++ {
		sum := new(big.Int)
		for i := k - 1; i >= 0; i-- {
			sum.Add(sum.Lsh(sum, digitBits), big.NewInt(digits[i]))
		}
		scale := new(big.Int).Exp(sums[0], big.NewInt(int64(k)), nil)
		sums, digits = append(sums, sum.Mul(sum, scale)), digits[k:]
	}
	// Each round trades one factor of n·score for its deviation, n·score − Σscore.
	var central [5]float64
	for k := 1; k <= 4; k++ {
		for j := 4; j >= k; j-- {
			sums[j].Sub(sums[j], new(big.Int).Mul(sums[j-1], big.NewInt(t[0])))
		}
		central[k], _ = sums[k].Float64()
		central[k] /= float64(n)
	}
	return Moments{
		Sum:       t[0],
		Deviation: math.Sqrt(central[2] / float64(n) / float64(n-1)),
		Skewness:  central[3] / central[2] / math.Sqrt(central[2]),
		Kurtosis:  central[4]/central[2]/central[2] - 3,
	}
}
