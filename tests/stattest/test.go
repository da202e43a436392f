// Package stattest says what a statistical test is. One [Test] value holds all
// that anyone needs to know of it: parameters in, a [Tally] out, rows from the
// tally, and how to show those. It needs only Name, Plan, Count and Evaluate.
// The folder examples/own-test has a whole one.
package stattest

import (
	"cmp"
	"slices"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/table"
)

// Test declares a statistical test. Its functions are pure and keep no state.
type Test struct {
	Name    string
	Help    string // the question that it asks
	Harm    string // what a failure does to a simulation
	Version int    // of the computation; raising it retires cached tallies
	Params  []param.Decl
	Columns []table.Column // its own statistics
	Details []Detail
	Figures []table.Figure
	Quorum  Quorum

	// Supplements hold further statistics of each [Row], in tables of their own that have the
	// key of the runs. So a test gains statistics while its table keeps the columns of stored ones.
	Supplements []Detail

	// Battery returns the runs that `rnglab test` makes of a generator. Without
	// it the test has no place there.
	Battery func(g *stream.Generator) []Trial
	Judges  Aspect

	// Explain says what the rows of one stream's runs show, given those of all streams.
	Explain func(own, all table.Rows) table.Finding

	// Approximation names, given a row's parameters, a method that is inexact and so
	// can fail on sound numbers, or returns "". A report blames that, and not the generator.
	Approximation func(setup table.Row) string

	// Window marks a bit test, and returns how many bits a row reads from its
	// bit on. Such a test declares Bits, which is always filled in.
	Window func(p param.Values) int

	// Plan checks p against the generator, and sizes the run. It refuses a
	// stream that is too coarse and a size whose tallies would overflow.
	Plan func(p param.Values, g *stream.Generator) (Plan, error)

	// Count adds the next units of a run to t. Calls in a row on one reader
	// give the same tally as one call. The caller keeps t.Units and t.Used.
	Count func(r *stream.Reader, p param.Values, units int64, t *Tally) error

	// Sweep stands in for Count in a test whose runs can share one pass over a
	// stream. Whenever it draws from r, each part's tally holds exactly the
	// first Tally.Units of its units, so that the caller can checkpoint.
	Sweep func(r *stream.Reader, parts []Part) error

	// Evaluate turns the tally of a whole run into rows. It runs again on every
	// use of the cache, so it must be quick.
	Evaluate func(p param.Values, g *stream.Generator, t *Tally) *Outcome

	// Compare, if set, amends run given the outcomes of the spec's references.
	// It reads nothing of theirs that it writes, since run may be among them.
	Compare    func(run *Outcome, references []*Outcome)
	References References

	Onset *Onset

	// Noise gives, by column, the standard deviation of one run's value where
	// its mean is value. It is how a published random figure gets compared. A
	// column with an <name>_error twin needs none.
	Noise map[string]func(value float64, p param.Values) float64
}

// Guide returns what a report needs to know of the test.
func (t *Test) Guide() table.Guide {
	g := table.Guide{Question: t.Help, Columns: t.Statistics(), Figures: t.Figures, Explain: t.Explain, Approximation: t.Approximation}
	for _, s := range t.Supplements {
		g.Supplements = append(g.Supplements, s.Name)
	}
	if t.Window != nil {
		g.Window = func(setup table.Row) int {
			p := param.Values{}
			for _, d := range t.Params {
				if value := setup.Get(d.Name); value != nil {
					p[d.Name] = value
				}
			}
			return t.Window(p.WithDefaults(t.Params))
		}
	}
	return g
}

// Statistics returns Columns, and then those of the Supplements.
func (t *Test) Statistics() []table.Column {
	columns := slices.Clone(t.Columns)
	for _, s := range t.Supplements {
		columns = append(columns, s.Columns...)
	}
	return columns
}

// BitsOf returns the bits that p asks a bit test for, or else each whose window fits in r.
func (t *Test) BitsOf(p param.Values, r stream.Range) []int64 {
	bits := slices.Clone(p.Ints(Bits.Name))
	for bit := 1; !p.Has(Bits.Name) && bit+t.Window(p)-1 <= r.Width(); bit++ {
		bits = append(bits, int64(bit))
	}
	return bits
}

// An Aspect is the kind of defect that alone can fail a test. It lets the battery tell bias from correlation.
type Aspect int

// The aspects.
const (
	Either Aspect = iota
	Values        // which numbers there are, in whatever order
	Order         // how they follow each other, whatever their distribution
	// Streams is how the streams of a parallel code bear on each other. Such a test
	// declares SplitParams, closes each stream before it opens the next, and has its
	// place in `rnglab test --parallel`.
	Streams
)

// A Trial is one run in the battery. Its parameter Size is made as large as the
// level, the source and the test's Plan allow.
type Trial struct {
	Params  param.Values
	Numbers Budget
	Size    string // by default samples
	Least   int64  // of Size; under that, its p-value cannot be trusted far out
	Most    int64  // 0 for no bound
}

// A Budget is how many numbers a Trial reads at each level. 0 leaves it out.
type Budget struct{ Express, Quick, Standard, Deep float64 }

// Bits is the parameter of every bit test.
var Bits = param.Decl{
	Name: "bits", Kind: param.Ints, Optional: true, Min: 1, Max: 64,
	Help: "the bits to read, 1 being the most significant; by default all that fit in the word",
}

// SplitParams are the parameters of every test that judges Streams.
var SplitParams = []param.Decl{
	{Name: "streams", Optional: true, Min: 2, Max: 65536, Help: "how many streams; by default 1024, or all the files"},
	{
		Name: "split", Kind: param.Choice, Default: stream.BySeed, Choices: []string{stream.BySeed, stream.ByHash, stream.ByBlock, stream.ByLeapfrog},
		Help: "how a code gets its streams",
	},
	{Name: "stride", Optional: true, Min: 1, Help: "from one stream to the next; by default 1 between seeds, 2^20 between blocks, and in a leapfrog the count of streams"},
	{Name: "skip", Default: int64(0), Max: 1e9, Help: "how many numbers each stream drops at its start"},
}

// SplitOf returns how many streams SplitParams ask of g, and how they get them.
func SplitOf(p param.Values, g *stream.Generator) (streams int64, _ stream.Split) {
	return cmp.Or(p.Int("streams"), int64(len(g.Members)), 1024), stream.Split{By: p.Text("split"), Stride: p.Int("stride"), Skip: p.Int("skip")}
}

// Quorum says how many seeds must reject for a fail under the thesis's rule.
type Quorum int

// The quorums.
const (
	MostSeeds Quorum = iota
	EverySeed
	NoVerdict // a picture or a measurement
)

// References says which runs of the reference generators Compare is given.
// They always have the run's parameters, k = 1 and no injection.
type References int

// The ways to use references.
const (
	SameSeed References = iota // of one generator, at the run's seed
	Pooled                     // of any number of generators, at every seed
)

// Plan is the size of a run, in units: the samples or repeats between which it
// can be split or checkpointed.
type Plan struct {
	Units   int64
	PerUnit int64 // numbers that a unit reads; Units·PerUnit fits in an int64
	// Serial says that a unit depends on those before it, if only for where it
	// starts, so that the run cannot split and PerUnit is an estimate.
	Serial bool
	Cost   float64 // rough nanoseconds a number, without the generator's
	// Streams, if over 1, is how many the run reads side by side; see
	// [stream.Reader.Beside]. A unit reads PerUnit numbers of each.
	Streams int64
	Split   stream.Split // how it gets them; by default from successive seeds
}

// Part is one run's share of a Sweep.
type Part struct {
	Params param.Values
	Skip   int64 // numbers between the reader's position and the part's first unit
	Units  int64
	Tally  *Tally // starts empty
}

// Outcome is the result of one run.
type Outcome struct {
	Rows    []Row
	Details map[string][][]any // by Detail.Name; cells in the order of its columns
}

// Row is a run's result, for one bit in a bit test.
type Row struct {
	Bit      int64
	Values   map[string]any // by column; absent, NaN and ±Inf are all stored as null
	LogP     float64        // natural logarithm of the p-value; NaN if the test has none
	Rejected bool           // by the thesis's rule, which also stands where there is no p-value
}

// Detail declares the table <test>_<Name>, whose rows are keyed by run.
type Detail struct {
	Name    string
	Help    string
	Columns []table.Column
}

// Onset declares that a sweep over the parameter Axis has an onset. Column is
// χ² with Freedom degrees of freedom, which the thesis rejects over Critical.
type Onset struct {
	Axis     string
	Column   string
	Freedom  int
	Critical float64
}
