package slurm

import (
	"bytes"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/internal/work"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// A batch is one job array, and the folder that holds all that its tasks need,
// so that they outlive an edit of the spec or a new build of rnglab.
type batch struct {
	Sources []source
	Stamp   int64
	Tasks   []task

	dir string
}

type source struct {
	File, Dir, Profile string
	Text               []byte
}

// A task is shards, each of spans.
type task [][]span

type span struct {
	Run         spec.ID
	From, Units int64
	Resume      *cache.Piece
}

const (
	namePrefix = "rnglab-"
	batchFile  = "batch.gob"
	binaryFile = "rnglab"
	scriptFile = "task.sh"
	// script has no text of the user's in it: the folder is its argument.
	script = `#!/bin/sh
exec "$1/` + binaryFile + `" worker "$1" "$SLURM_ARRAY_TASK_ID" >"$1/$SLURM_ARRAY_TASK_ID.log" 2>&1
`
)

func (b *batch) name() string             { return filepath.Base(b.dir) }
func (b *batch) path(name string) string  { return filepath.Join(b.dir, name) }
func (b *batch) log(task int) string      { return b.path(fmt.Sprint(task, ".log")) }
func (b *batch) failures(task int) string { return b.path(fmt.Sprint(task, ".failures")) }

func (t task) runs(yield func(spec.ID) bool) {
	for _, shard := range t {
		for _, s := range shard {
			if !yield(s.Run) {
				return
			}
		}
	}
}

// taskSeconds returns the length of task that shares out so much work: long
// enough to be worth a scheduler's while, unless the work is short.
func taskSeconds(total float64, mostTasks int) float64 {
	return max(total/float64(mostTasks), min(total/8, 10), 0.25)
}

// pack cuts long shards and joins short ones, into at most so many tasks.
func pack(shards []work.Shard, mostTasks int) (tasks []task) {
	seconds := taskSeconds(work.Cost(shards), mostTasks)
	filled := seconds
	for _, shard := range work.Split(shards, seconds/4) {
		if filled >= seconds && len(tasks) < mostTasks {
			tasks, filled = append(tasks, nil), 0
		}
		spans := make([]span, len(shard))
		for i, s := range shard {
			spans[i] = span{s.Run.ID, s.From, s.Units, s.Resume}
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], spans)
		filled += shard.Cost()
	}
	return tasks
}

// write makes the batch's folder under root.
func (b *batch) write(root string) error {
	b.dir = filepath.Join(root, namePrefix+strings.ToLower(rand.Text()[:12]))
	self, err := os.Executable()
	if err != nil {
		return err
	}
	binary, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	return errors.Join(
		os.Mkdir(b.dir, 0o777),
		os.WriteFile(b.path(binaryFile), binary, 0o777),
		os.WriteFile(b.path(scriptFile), []byte(script), 0o777),
		writeGob(b.path(batchFile), b),
	)
}

func readBatch(dir string) (*batch, error) {
	b := &batch{dir: dir}
	return b, readGob(b.path(batchFile), b)
}

func writeGob(path string, value any) error {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

func readGob(path string, value any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}
