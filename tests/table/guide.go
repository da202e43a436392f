package table

// A Guide is the part of a test's declaration that says how to show its tables.
type Guide struct {
	Question string
	Columns  []Column // the test's own
	Figures  []Figure
	Explain  func(own, all Rows) Finding // may be nil

	Supplements   []string         // the tables <test>_<name> that hold some of Columns, row for row with the runs
	Approximation func(Row) string // may be nil
	Window        func(Row) int    // of a bit test: how many bits a row reads, from its own on
}

// A Finding is what the runs of one stream show, beyond their verdict. Its zero value is nothing.
type Finding struct {
	Says   string // the words after the stream's name: "falls into a cycle of length 64"
	Whole  bool   // it accounts for whatever else fails
	Note   bool   // it is too remote to fail the stream
	Biased bool   // some values are more common than others
	Tied   bool   // numbers depend on each other, in a way that no bias can explain
	Reach  int64  // the successive numbers within which it shows, if those are few
	Length int64  // the correlation length, if it gives that exactly
}

// A Figure draws one of a test's detail tables.
type Figure struct {
	Name   string // of its file, after the test's; by default the detail's
	Kind   Kind
	Detail string
	X, Y   string // its columns
	Value  string // a third, which Kind explains

	Title, Caption string
	XLabel, YLabel string          // by default X and Y
	LogY           bool            // in a Curve
	Pick           func(Rows) Rows // if set, chooses among a run's rows
}

// Kind is a way to draw a Figure. All but a Density show each generator's first seed.
type Kind int

// The kinds.
const (
	// Curve joins Y against X, and shades Y's standard error if it has one. Value may be
	// a column of exact values, drawn dashed, or a Bool that marks one point.
	Curve     Kind = iota
	Histogram      // counts Y at X, beside the Gaussian about 0 of the same width
	Scatter        // a dot at X, Y
	Bitmap         // a site at X, Y is dark where Value is 1
	Density        // counts Value at X, Y, less those of a generator that passes
)
