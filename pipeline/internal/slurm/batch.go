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

	"github.com/rnglab/rnglab/internal/filememo"
	"github.com/rnglab/rnglab/pipeline/internal/cache"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// A batch is one job array, and the folder that holds all that its tasks need,
// so that they outlive an edit of the spec or a new build of rnglab.
type batch struct {
	Sources []source
	Stamp   int64
	Tasks   []task

	// The first release stored none of these.
	Needs     [][]int       // by task, the sources of its runs
	Files     filememo.Memo // so that no task counts and hashes one again
	Megabytes int           // asked for a core; 0 if the user has asked

	dir      string
	clusters string // on one of which it is; "" for the one at hand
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
	namePrefix   = "rnglab-"
	batchFile    = "batch.gob"
	clustersFile = "clusters"
	binaryFile   = "rnglab"
	scriptFile   = "task.sh"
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
		b.noteClusters(),
	)
}

func (b *batch) noteClusters() error {
	return os.WriteFile(b.path(clustersFile), []byte(b.clusters), 0o666)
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
