package battery

import "github.com/rnglab/rnglab/internal/param"

// An entry is one test of the battery.
type entry struct {
	test    string
	numbers float64 // that it reads at the quick level
	params  param.Values
	// lengths share one pass over the numbers. A correlation at distance p shows
	// best at length 2p, and still well from 1.3p to 5p.
	lengths []int64
	// least and most bound the size. Under least its p-value cannot be trusted far out.
	size        string
	least, most int64
	consequence string // of a failure
}

// entries leave out gaussian, which tests a method and not a generator; spectral
// and period, which give no verdict; and eigenvalues, which is slow and weak.
var entries = []entry{
	{
		test: "nblock", numbers: 2e8, lengths: []int64{64, 256, 1024, 4096, 16384}, size: "samples", least: 1000,
		consequence: "sums and means over many successive numbers are skewed",
	},
	{
		test: "walk", numbers: 1e8, lengths: []int64{64, 256, 1024, 4096}, size: "samples", least: 1000,
		consequence: "random walks favour some directions, which biases diffusion and growth models",
	},
	{
		test: "end_to_end", numbers: 4e7, lengths: []int64{8, 64, 1024}, size: "samples", least: 1000,
		consequence: "random walks spread at the wrong rate, so diffusion constants are off",
	},
	{
		test: "hull", numbers: 4e7, params: param.Values{"size": int64(128)}, size: "samples", least: 1000,
		consequence: "percolation hulls and self-avoiding walks lean to one side",
	},
	{
		test: "wolff", numbers: 1e8, params: param.Values{"warmup": int64(200)}, size: "samples", least: 2e4,
		consequence: "cluster Monte Carlo gives wrong averages with error bars that look sound",
	},
	{
		test: "uniformity", numbers: 3e7, params: param.Values{"bins": int64(1024)}, size: "samples", least: 2e4,
		consequence: "histograms and plain averages are off, or have the wrong noise",
	},
	{
		test: "condition", numbers: 5e6, params: param.Values{"samples": int64(200)}, size: "repeats", least: 50, most: 1e6,
		consequence: "Gaussian numbers made from it are not independent",
	},
	{
		test: "equidistribution", numbers: 3e7, size: "samples", least: 1000,
		consequence: "a choice that rests on one of these bits is biased",
	},
	{
		test: "cluster", numbers: 1e7, params: param.Values{"size": int64(100)}, size: "samples", least: 50,
		consequence: "a lattice filled from these bits has patterns",
	},
	{
		test: "dtuple", numbers: 5e6, params: param.Values{"repeats": int64(1)}, size: "samples", least: 2e4, most: 1e9,
		consequence: "these bits of successive numbers depend on each other",
	},
	{
		test: "rank", numbers: 1e7, params: param.Values{"repeats": int64(1)}, size: "samples", least: 5000,
		consequence: "these bits of successive numbers are linearly related",
	},
}
