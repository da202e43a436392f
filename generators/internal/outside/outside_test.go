package outside

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/stream"
)

var u32 = numfile.Layout{Format: "u32le"}

func words(seed uint64, count int) (numbers []uint64, data []byte) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range count {
		x := random.Uint32()
		numbers, data = append(numbers, uint64(x)), binary.LittleEndian.AppendUint32(data, x)
	}
	return numbers, data
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, path string, data []byte) string {
	t.Helper()
	check(t, os.WriteFile(path, data, 0o777))
	return path
}

func openFile(t testing.TB, data []byte, layout numfile.Layout) (*stream.Generator, string) {
	t.Helper()
	path := write(t, filepath.Join(t.TempDir(), "numbers"), data)
	in, err := Open(t.Context(), path, nil, layout)
	check(t, err)
	return in.Generator, path
}

// run reads as one run does.
func run(ctx context.Context, g *stream.Generator, start stream.Start, count int) ([]uint64, error) {
	source, err := g.Open(ctx, start)
	if err != nil {
		return nil, err
	}
	defer stream.Close(source)
	numbers := make([]uint64, count)
	n, err := source.Fill(numbers)
	return numbers[:n], err
}

func expectError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("the error %v does not say %q", err, word)
		}
	}
}

func TestSlicesAreDisjointAndNeverReused(t *testing.T) {
	numbers, data := words(1, 3*70_000+2)
	text := []byte(fmt.Sprint(numbers))
	for format, data := range map[string][]byte{"u32le": data, numfile.Text: text} {
		g, _ := openFile(t, data, numfile.Layout{Format: format})
		if g.Length != int64(len(numbers)) || g.Jumps != (format == "u32le") {
			t.Errorf("%s: the generator is %+v", format, *g)
		}
		for slice := range 3 {
			want, start := numbers[slice*70_000:][:70_000], stream.Start{Slice: slice, Slices: 3}
			if got, err := run(t.Context(), g, start, len(want)); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: exactly slice %d gives %d numbers, %v", format, slice, len(got), err)
			}
			if got, err := run(t.Context(), g, start, len(want)+1); err != io.EOF || len(got) != len(want) {
				t.Errorf("%s: one more than slice %d gives %d numbers, %v", format, slice, len(got), err)
			}
		}
	}
}

func TestAFileIsDefinedByItsContent(t *testing.T) {
	_, data := words(1, 1000)
	g, path := openFile(t, data, u32)
	moved, _ := openFile(t, data, u32)
	swapped, _ := openFile(t, data, numfile.Layout{Format: "u32be"})
	data[len(data)-1]++
	changed, _ := openFile(t, data, u32)
	if g.Definition != moved.Definition || g.Definition == changed.Definition || g.Definition == swapped.Definition {
		t.Errorf("%v; moved, %v; changed, %v; in another format, %v", g, moved, changed, swapped)
	}
	write(t, path, data[4:])
	_, err := run(t.Context(), g, stream.Start{Slices: 1}, 1)
	expectError(t, err, "has changed")
}

func TestAFileIsCheckedToItsEnd(t *testing.T) {
	dir := t.TempDir()
	path := write(t, filepath.Join(dir, "late.txt"), []byte(strings.Repeat("0.123456\n0.654321\n", 50_000)+"oops\n"))
	for path, want := range map[string]string{path: "late.txt: line 100001", dir: "is a folder", path + "x": "late.txtx"} {
		_, err := Open(t.Context(), path, nil, numfile.Layout{})
		expectError(t, err, want)
	}
}

func TestAPipeIsReadOnce(t *testing.T) {
	numbers, data := words(1, 300)
	in, err := Open(t.Context(), "-", bytes.NewReader(data), u32)
	check(t, err)
	for want := range slices.Chunk(numbers, 100) {
		if got, err := run(t.Context(), in.Generator, stream.Start{}, 100); err != nil || !slices.Equal(got, want) {
			t.Fatalf("read %v, %v; want %v", got, err, want)
		}
	}
	if _, err := run(t.Context(), in.Generator, stream.Start{}, 1); err != io.EOF {
		t.Errorf("after the end: %v", err)
	}
}

func TestASilentPipeCanBeInterrupted(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := Open(ctx, "-", silent, u32); !errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}

// BenchmarkFile reads 256 MB from the page cache. What it allocates is the same
// for a file of any size. "first" is the pass that counts, checks and hashes.
func BenchmarkFile(b *testing.B) {
	const size = 256 << 20
	for _, c := range []struct {
		format string
		r      stream.Range
		size   int64
	}{{"u32le", stream.Bits(32), size}, {"u64le", stream.Bits(64), size}, {"u32be", stream.Bits(31), size}, {"f64le", stream.Bits(53), size}, {"text", stream.Bits(32), size / 16}} {
		var block bytes.Buffer
		numbers := make([]uint64, 1<<16)
		for i := range numbers {
			numbers[i] = rand.Uint64() & c.r.Max
		}
		w, err := numfile.NewWriter(&block, c.format, c.r, -1)
		check(b, err)
		check(b, w.Write(numbers))
		data, layout := bytes.Repeat(block.Bytes(), int(c.size)/block.Len()), numfile.Layout{Format: c.format, Range: c.r}
		g, path := openFile(b, data, layout)
		measure := func(name string, read func() error) {
			b.Run(c.format+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				b.SetBytes(int64(len(data)))
				for b.Loop() {
					check(b, read())
				}
			})
		}
		measure("first", func() error {
			_, err := Open(b.Context(), path, nil, layout)
			return err
		})
		measure("run", func() error {
			if c.r.Narrow() {
				return drain[uint32](b.Context(), g)
			}
			return drain[uint64](b.Context(), g)
		})
		check(b, os.Remove(path))
	}
}

func drain[W stream.Word](ctx context.Context, g *stream.Generator) error {
	source, err := g.Open(ctx, stream.Start{Slices: 1})
	if err != nil {
		return err
	}
	defer stream.Close(source)
	for r := stream.NewReader(source, g.Range); r.Used() < g.Length && err == nil; {
		_, err = stream.Next[W](r, stream.Block)
	}
	return err
}
