package slurm

import (
	"slices"

	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/filememo"
	"github.com/rnglab/rnglab/internal/userpath"
	"github.com/rnglab/rnglab/pipeline/internal/specfile"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// newBatch shares the gaps out among tasks, and works out what those need.
func (c *Controller) newBatch(gaps []work.Span) (*batch, error) {
	b := &batch{Stamp: c.Stamp, Tasks: pack(work.Share(gaps), c.arrayLimit, c.cores()), Files: filememo.Learnt(), clusters: c.clusters()}
	sourceOf, sizes := map[spec.ID]int{}, make([]int, len(c.Experiments))
	for i, e := range c.Experiments {
		s, err := newSource(e)
		if err != nil {
			return nil, err
		}
		b.Sources = append(b.Sources, s)
		for _, run := range e.Runs() {
			sourceOf[run.ID] = i
			sizes[i]++
		}
	}
	mostRuns := 0
	for _, t := range b.Tasks {
		var needs []int
		runs := 0
		for id := range t.runs {
			if i := sourceOf[id]; !slices.Contains(needs, i) {
				needs, runs = append(needs, i), runs+sizes[i]
			}
		}
		b.Needs, mostRuns = append(b.Needs, needs), max(mostRuns, runs)
	}
	if !c.setsMemory() {
		b.Megabytes = coreMegabytes + mostRuns/runsInAMegabyte/c.cores()
		if slices.ContainsFunc(gaps, func(gap work.Span) bool { return gap.Run.Stream.Supply == stream.Program }) {
			b.Megabytes += programMegabytes
		}
		var state int64
		for _, gap := range gaps {
			state = max(state, int64(gap.Run.Stream.State))
		}
		b.Megabytes = max(b.Megabytes+int(2*state>>20), c.leastMemory)
	}
	return b, nil
}

// What a task needs of memory. Asking for none gets it a whole node at some sites.
const (
	coreMegabytes    = 512  // the program and one shard; the largest lattices of cluster take 330
	runsInAMegabyte  = 400  // of the specs that it expands
	programMegabytes = 1024 // a guess, which leaves room for an interpreter
	memoryGrowth     = 4    // after a task that seems to have had too little
)

func newSource(e *spec.Experiment) (s source, err error) {
	s = source{File: e.Source.File, Profile: e.Source.Profile, Text: e.Source.Text}
	if s.Dir, err = userpath.Abs(e.Source.Dir); err == nil && s.Text == nil { // a program made the spec
		s.Profile = ""
		s.Text, err = specfile.Write(e.Spec)
	}
	return s, err
}

// taskSeconds returns the length of task that shares out so much work: long
// enough to be worth a scheduler's while, unless the work is short.
func taskSeconds(total float64, mostTasks int) float64 {
	return max(total/float64(mostTasks), min(total/8, 10), 0.25)
}

// pack cuts long shards and joins short ones, into at most so many tasks of so many cores.
func pack(shards []work.Shard, mostTasks, cores int) (tasks []task) {
	seconds := taskSeconds(work.Cost(shards)/float64(cores), mostTasks)
	room := 0.0
	for _, shard := range work.Split(shards, seconds/4) {
		if room <= 0 && len(tasks) < mostTasks {
			tasks, room = append(tasks, nil), float64(cores)
		}
		spans := make([]span, len(shard))
		for i, s := range shard {
			spans[i] = span{s.Run.ID, s.From, s.Units, s.Resume}
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], spans)
		room -= min(shard.Cost()/seconds, 1) // however long, it fills only one core
	}
	return tasks
}
