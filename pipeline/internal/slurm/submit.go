package slurm

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// submit makes one job of the gaps. A refusal costs no run an attempt.
func (c *Controller) submit(ctx context.Context, gaps []work.Span) (err error) {
	runs, again := map[spec.ID]bool{}, false
	for _, gap := range gaps {
		if id := gap.Run.ID; c.attempts[id] <= c.Retries {
			runs[id], again = true, again || c.attempts[id] > 0
		} else {
			c.Ledger.Fail(id, work.Failure{Text: fmt.Sprintf(
				"Slurm tasks ended before their work did, %s in a row: they were cancelled, ran out of time or memory, or cannot see %s%s",
				number.Count(1+c.Retries, "time"), c.Dir, c.lastLog[id])})
		}
	}
	if gaps = slices.DeleteFunc(gaps, func(gap work.Span) bool { return !runs[gap.Run.ID] }); len(gaps) == 0 {
		return nil
	}
	if c.arrayLimit == 0 {
		if c.arrayLimit, err = arrayLimit(ctx, c.clusters(), c.Tasks); err != nil {
			return err
		}
	}
	b, err := c.newBatch(gaps)
	if err != nil {
		return err
	}
	job, err := c.enqueue(ctx, b)
	if err != nil {
		if ctx.Err() == nil {
			c.forget(b)
		}
		return err
	}
	for id := range runs {
		c.attempts[id]++
	}
	what := "submitted job %s, an array of %s"
	if c.underway = true; again {
		what = "submitted lost work again as job %s, an array of %s"
	}
	c.Note(fmt.Sprintf(what, job, number.Count(len(b.Tasks), "task")))
	return nil
}

// aboutMemory matches the refusals of a site that does not count memory, forbids asking for it, or has less.
var aboutMemory = regexp.MustCompile(`(?i)\bmem(ory)?\b|node configuration is not available`)

func (c *Controller) enqueue(ctx context.Context, b *batch) (job string, err error) {
	if err := b.write(c.root()); err != nil {
		return "", err
	}
	c.follow(b) // first, since an interrupted sbatch may yet have submitted it
	job, cluster, err := sbatch(ctx, c.Settings, b, b.Megabytes)
	if err != nil && b.Megabytes > 0 && aboutMemory.MatchString(err.Error()) {
		if job, cluster, err = sbatch(ctx, c.Settings, b, 0); err == nil {
			c.sayOnce(fmt.Sprintf("the cluster refuses a request for %d MB a core, so tasks get its default memory", b.Megabytes))
		}
	}
	switch {
	case err == nil && cluster != "":
		b.clusters = cluster
		_ = b.noteClusters() // failing that, those that were asked for include it
	case err == nil:
	case strings.Contains(err.Error(), "timed out"): // only the answer may have been lost
		_ = scancel(ctx, b)
	case strings.Contains(err.Error(), "MaxSubmit"):
		err = fmt.Errorf("%w\nif the limit is under %s, lower --max-tasks", err, number.Count(len(b.Tasks), "task"))
	}
	return job, err
}
