package table

import "time"

// Result is everything that one experiment leaves.
type Result struct {
	Name        string
	Profile     string // empty if there is none
	Description string
	Cite        string // the work that its expectations come from
	Story       Story
	Tests       []string         // in the order of the spec
	Guides      map[string]Guide // by test
	Widths      map[string]int   // the bits of each generator that a bit test reads
	Tables      []*Table
	Findings    []string // in plain words, from whoever ran it; a report opens with them
	Warnings    []string

	Spec     any    // the resolved spec, for encoding/json
	SpecText []byte // if set, saved as spec.yaml so that the run can be repeated
	Timing   Timing
}

// Timing says how a result was computed. None of it goes into a table.
type Timing struct {
	Started    time.Time `json:"started"`
	Seconds    float64   `json:"seconds"`      // of the whole command, until this result was complete
	WorkerTime float64   `json:"work_seconds"` // spent on this experiment, over all workers
	Executor   string    `json:"executor"`
	Workers    int       `json:"workers"`
	Runs       int       `json:"runs"`
	CachedRuns int       `json:"cached_runs"`
}

// Folder returns the name of the result's folder.
func (r *Result) Folder() string {
	if r.Profile == "" {
		return r.Name
	}
	return r.Name + "@" + r.Profile
}

// Table returns the table of that name, or nil.
func (r *Result) Table(name string) *Table {
	for _, t := range r.Tables {
		if t.Name == name {
			return t
		}
	}
	return nil
}

// Unmet counts the expectations that are.
func (r *Result) Unmet() (count int) {
	for _, test := range r.Tests {
		count += len(r.Table(test+"_expectations").All().With("status", Unmet))
	}
	return count
}

// The statuses in a table of expectations.
const (
	Agrees  = "agrees"
	Differs = "differs" // from the published claim, in the way that the spec records
	Unmet   = "unmet"
	NotRun  = "not run"
	// TooNoisy is a claim that is met, as a plainly wrong one would have been.
	TooNoisy = "too noisy to tell"
)
