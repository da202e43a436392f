// Package work turns runs into tallies: it notes what is known of each run,
// cuts the rest into shards, and computes those.
package work

import (
	"slices"
	"sync"

	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A Ledger follows the runs of some experiments to their end. A run that
// several of them share is in it once.
type Ledger struct {
	// Settled yields the index of each experiment whose runs have all finished or failed.
	Settled chan int

	mu       sync.Mutex
	accounts map[spec.ID]*account
	order    []*account
	waiting  []int // runs, by experiment
}

// Outcome is what became of a run.
type Outcome struct {
	Tally       *stattest.Tally // of the whole run; nil until it has finished
	Fingerprint int64
	Seconds     float64 // spent on it here
	Err         error
}

type account struct {
	Outcome
	run         *spec.Run
	experiments []int
	pieces      []cache.Piece
	units       int64 // of all pieces, overlaps and all
}

func (a *account) open() bool { return a.Tally == nil && a.Err == nil }

// NewLedger returns a ledger in which nothing is known yet.
func NewLedger(experiments []*spec.Experiment) *Ledger {
	l := &Ledger{Settled: make(chan int, len(experiments)), accounts: map[spec.ID]*account{}, waiting: make([]int, len(experiments))}
	for i, e := range experiments {
		for _, run := range e.Runs() {
			a := l.accounts[run.ID]
			if a == nil {
				a = &account{run: run}
				l.accounts[run.ID], l.order = a, append(l.order, a)
			}
			a.experiments = append(a.experiments, i)
			l.waiting[i]++
		}
	}
	return l
}

// Load adds the pieces that have come into the store, but for those stamped before since.
func (l *Ledger) Load(store *cache.Store, since int64) {
	pieces := store.Scan(func(id [len(spec.ID{})]byte) bool { return l.Open(id) })
	l.Add(0, slices.DeleteFunc(pieces, func(p cache.Piece) bool { return p.Stamp < since })...)
}

// Run returns the run with that ID, or nil.
func (l *Ledger) Run(id spec.ID) *spec.Run {
	if a := l.accounts[id]; a != nil {
		return a.run
	}
	return nil
}

// Open reports whether the ledger has the run, and it has neither finished nor failed.
func (l *Ledger) Open(id spec.ID) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	a := l.accounts[id]
	return a != nil && a.open()
}

// Add notes pieces, which took so many seconds together.
func (l *Ledger) Add(seconds float64, pieces ...cache.Piece) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, p := range pieces {
		if a := l.accounts[p.Run]; a.open() && p.From >= 0 && p.Tally.Units > 0 && p.End() <= a.run.Plan.Units {
			a.pieces = append(a.pieces, p)
			a.units = min(a.units+p.Tally.Units, a.run.Plan.Units)
			a.Seconds += seconds / float64(len(pieces))
		}
	}
	for _, p := range pieces {
		a := l.accounts[p.Run]
		if !a.open() || a.units < a.run.Plan.Units {
			continue
		}
		if a.prune(); a.units == a.run.Plan.Units {
			a.Tally, a.Fingerprint = a.pieces[0].Tally, a.pieces[0].Fingerprint
			for _, next := range a.pieces[1:] {
				a.Tally.Merge(next.Tally)
			}
			l.settle(a)
		}
	}
}

// prune drops the pieces that overlap.
func (a *account) prune() {
	a.pieces, a.units = cache.Cover(a.pieces), 0
	for _, p := range a.pieces {
		a.units += p.Tally.Units
	}
}

// Fail notes that a run cannot finish.
func (l *Ledger) Fail(id spec.ID, err Failure) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if a := l.accounts[id]; a != nil && a.open() {
		a.Err = err
		l.settle(a)
	}
}

func (l *Ledger) settle(a *account) {
	a.pieces = nil
	for _, i := range a.experiments {
		if l.waiting[i]--; l.waiting[i] == 0 {
			l.Settled <- i
		}
	}
}

// Outcome returns what has become of a run so far.
func (l *Ledger) Outcome(id spec.ID) Outcome {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.accounts[id].Outcome
}

// Gaps returns what is still to compute, in the order of the runs.
func (l *Ledger) Gaps() (gaps []Span) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, a := range l.order {
		if !a.open() {
			continue
		}
		a.prune()
		gap := Span{Run: a.run}
		for _, p := range a.pieces {
			if gap.Units = p.From - gap.From; gap.Units > 0 {
				gaps = append(gaps, gap)
			}
			if gap.From = p.End(); a.run.Plan.Serial {
				gap.Resume = &p
			}
		}
		if gap.Units = a.run.Plan.Units - gap.From; gap.Units > 0 {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}
