// Package outside makes generators of files, pipes and programs.
package outside

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/stream"
)

// An Input is a generator of outside numbers, with what its first ones show.
type Input struct {
	Generator *stream.Generator
	numfile.Survey
}

// newInput defines the generator as kind(sha256=…, format=…, modulus=…, …).
func newInput(g *stream.Generator, kind string, digest []byte, s numfile.Survey) *Input {
	parts := append([]string{"format=" + s.Format, "modulus=" + numfile.RangeText(s.Range)}, s.Settings...)
	if g.Supply == stream.File { // a program is defined alike whether or not it has been looked at
		parts = append(parts, s.Found...)
	}
	if digest != nil {
		parts = append([]string{fmt.Sprintf("sha256=%x", digest[:16])}, parts...)
	}
	g.Definition = kind + "(" + strings.Join(parts, ", ") + ")"
	g.Range, g.Warnings, g.Cost = s.Range, s.Notes, 2
	if g.RealBits, g.Text, g.Doubt = s.RealBits, numfile.IsText(s.Format), s.Doubt; g.Text {
		g.Cost = 60
	}
	if s.Doubt != "" {
		g.Warnings = append([]string{s.Doubt}, s.Notes...)
	}
	return &Input{g, s}
}

// source is one run's numbers: at most left of those of a decoder.
type source struct {
	decoder stream.Source
	left    int64
	explain func(error) error
	close   func() error
}

// newSource keeps the decoder's way to deliver narrow numbers, if it has one.
func newSource(s *source) stream.Source {
	if narrow, ok := s.decoder.(stream.NarrowSource); ok {
		return narrowSource{s, narrow}
	}
	return s
}

func fill[W stream.Word](s *source, dst []W, decode func([]W) (int, error)) (int, error) {
	n, err := decode(dst[:min(int64(len(dst)), s.left)])
	if s.left -= int64(n); err != nil {
		return n, s.explain(err)
	}
	if n < len(dst) {
		return n, io.EOF
	}
	return n, nil
}

func (s *source) Fill(dst []uint64) (int, error) { return fill(s, dst, s.decoder.Fill) }

func (s *source) Jump(n int64) error {
	if n > s.left {
		s.left = 0
		return io.EOF
	}
	s.left -= n
	if err := stream.Skip(s.decoder, n); err != nil {
		return s.explain(err)
	}
	return nil
}

func (s *source) Close() error { return s.close() }

type narrowSource struct {
	*source
	narrow stream.NarrowSource
}

func (s narrowSource) Fill32(dst []uint32) (int, error) { return fill(s.source, dst, s.narrow.Fill32) }

// naming returns a function that says where an error comes from.
func naming(name string) func(error) error {
	return func(err error) error {
		if err == io.EOF {
			return err
		}
		return fmt.Errorf("%s: %w", name, err)
	}
}

// An impatientReader gives up on a read that blocks. After that it is spent,
// since the read may still write to its buffer.
type impatientReader struct {
	in       io.Reader
	ctx      context.Context
	patience time.Duration // 0 for no end
	err      error
}

func (r *impatientReader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	var stalled <-chan time.Time
	if r.patience > 0 {
		timer := time.NewTimer(r.patience)
		defer timer.Stop()
		stalled = timer.C
	}
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.in.Read(p)
		done <- err
	}()
	select {
	case r.err = <-done:
		return n, r.err
	case <-r.ctx.Done():
		r.err = r.ctx.Err()
	case <-stalled:
		r.err = os.ErrDeadlineExceeded
	}
	return 0, r.err
}
