// Package work turns runs into tallies: it notes what is known of each run,
// cuts the rest into shards, and computes those.
package work

import (
	"sync"

	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/spool"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
)

// A Ledger follows the runs of some experiments to their end. A run that
// several of them share is in it once.
type Ledger struct {
	// Settled yields the index of each experiment whose runs have all finished or failed.
	Settled chan int
	// Spool holds the tallies. Without one, only those are kept that a run resumes from.
	Spool *spool.Spool

	mu       sync.Mutex
	accounts map[spec.ID]*account
	order    []*account
	waiting  []int // runs, by experiment
}

// Outcome is what became of a run.
type Outcome struct {
	Used        int64 // numbers read
	Fingerprint int64
	Seconds     float64 // spent on it here
	Err         error
}

type account struct {
	Outcome
	run         *spec.Run
	experiments []int
	pieces      []piece
	units       int64 // of all pieces, overlaps and all
	settled     bool
}

// A piece has of its tally only Units and Used. The whole of it is packed.
type piece struct {
	cache.Piece
	packed spool.Item
}

func (p piece) whole() (cache.Piece, error) {
	data, err := p.packed.Bytes()
	if err != nil {
		return cache.Piece{}, err
	}
	return cache.Unpack(data)
}

func (l *Ledger) pack(p cache.Piece) piece {
	light := piece{Piece: p}
	light.Tally = &stattest.Tally{Units: p.Tally.Units, Used: p.Tally.Used}
	if plan := l.Run(p.Run).Plan; l.Spool != nil {
		light.packed = l.Spool.Put(cache.Pack(p))
	} else if plan.Serial && p.End() < plan.Units {
		light.packed = new(spool.Spool).Put(cache.Pack(p))
	}
	return light
}

// NewLedger returns a ledger in which nothing is known yet.
func NewLedger(experiments []*spec.Experiment) *Ledger {
	l := &Ledger{Settled: make(chan int, len(experiments)), Spool: new(spool.Spool), accounts: map[spec.ID]*account{}, waiting: make([]int, len(experiments))}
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
	var pieces []piece
	store.Visit(func(id [len(spec.ID{})]byte) bool { return l.Open(id) }, func(p cache.Piece) {
		if p.Stamp >= since {
			pieces = append(pieces, l.pack(p))
		}
	})
	l.add(0, pieces) // together, so that the newest win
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
	return a != nil && !a.settled
}

// Add notes pieces, which took so many seconds together.
func (l *Ledger) Add(seconds float64, pieces ...cache.Piece) {
	packed := make([]piece, len(pieces))
	for i, p := range pieces {
		packed[i] = l.pack(p)
	}
	l.add(seconds, packed)
}

func (l *Ledger) add(seconds float64, pieces []piece) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, p := range pieces {
		if a := l.accounts[p.Run]; !a.settled && p.From >= 0 && p.Tally.Units > 0 && p.End() <= a.run.Plan.Units {
			a.pieces = append(a.pieces, p)
			a.units = min(a.units+p.Tally.Units, a.run.Plan.Units)
			a.Seconds += seconds / float64(len(pieces))
		}
	}
	for _, p := range pieces {
		a := l.accounts[p.Run]
		if a.settled || a.units < a.run.Plan.Units {
			continue
		}
		if a.prune(); a.units == a.run.Plan.Units {
			a.Fingerprint = a.pieces[0].Fingerprint
			for _, p := range a.pieces {
				a.Used += p.Tally.Used
			}
			l.settle(a)
		}
	}
}

// prune drops the pieces that overlap.
func (a *account) prune() {
	all, packed := make([]cache.Piece, len(a.pieces)), map[*stattest.Tally]spool.Item{}
	for i, p := range a.pieces {
		all[i], packed[p.Tally] = p.Piece, p.packed
	}
	a.pieces, a.units = nil, 0
	for _, p := range cache.Cover(all) {
		a.pieces, a.units = append(a.pieces, piece{p, packed[p.Tally]}), a.units+p.Tally.Units
	}
}

// Fail notes that a run cannot finish.
func (l *Ledger) Fail(id spec.ID, err Failure) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if a := l.accounts[id]; a != nil && !a.settled {
		a.Err = err
		l.settle(a)
	}
}

func (l *Ledger) settle(a *account) {
	a.settled = true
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

// Tally returns that of a run which has finished.
func (l *Ledger) Tally(run *spec.Run) (tally *stattest.Tally, err error) {
	l.mu.Lock()
	pieces := l.accounts[run.ID].pieces
	l.mu.Unlock()
	for _, p := range pieces {
		next, err := p.whole()
		if err != nil {
			return nil, err
		} else if tally == nil {
			tally = next.Tally
		} else {
			tally.Merge(next.Tally)
		}
	}
	return tally, nil
}

// Gaps returns what is still to compute, in the order of the runs.
func (l *Ledger) Gaps() (gaps []Span) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, a := range l.order {
		if a.settled {
			continue
		}
		a.prune()
		gap := Span{Run: a.run}
		for _, p := range a.pieces {
			if gap.Units = p.From - gap.From; gap.Units > 0 {
				gaps = append(gaps, gap)
			}
			if gap.From = p.End(); a.run.Plan.Serial {
				if whole, err := p.whole(); err == nil {
					gap.Resume = &whole
				} else {
					gap = Span{Run: a.run} // it starts again
				}
			}
		}
		if gap.Units = a.run.Plan.Units - gap.From; gap.Units > 0 {
			gaps = append(gaps, gap)
		}
	}
	return gaps
}
