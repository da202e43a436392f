package outside

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/internal/filememo"
)

// Open reads the file at path through, to count, check and hash its numbers.
// A device, a named pipe and "-", which is stdin, are pipes: read once, as they come.
func Open(ctx context.Context, path string, stdin io.Reader, layout numfile.Layout) (*Input, error) {
	if path == "-" {
		return openPipe(ctx, stdin, "standard input", layout)
	}
	info, err := os.Stat(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, naming(path)(pathErr.Err)
	} else if info.IsDir() {
		return nil, fmt.Errorf("%s is a folder, not a file of numbers", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return openPipe(ctx, file, path, layout)
	}
	defer file.Close()

	layout.Counted = true
	r, err := numfile.NewReader(cancellableFile{file, ctx}, layout)
	if err != nil {
		return nil, naming(path)(err)
	}
	whole, err := filememo.Do(path, info, layout, func() (c contents, err error) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		hash, hashed := sha256.New(), make(chan error, 1)
		go func() { hashed <- copyFile(ctx, hash, path) }()
		if c.Length, err = r.Count(); err != nil {
			return c, err
		}
		err = <-hashed
		return contents{c.Length, hash.Sum(nil), r.Survey}, err
	})
	if err != nil {
		return nil, naming(path)(err)
	}
	f := &storedFile{path: path, info: info, layout: whole.Survey.Layout, length: whole.Length}
	if !r.Seeks() || whole.Survey.Distribution != "" {
		f.kept = new(keptNumbers)
	}
	g := &stream.Generator{Supply: stream.File, Length: whole.Length, Jumps: r.Seeks(), Open: f.open}
	return newInput(g, "file", whole.Sum, whole.Survey), nil
}

// contents is what only reading a file through can tell.
type contents struct {
	Length int64
	Sum    []byte
	Survey numfile.Survey
}

// fileSum returns a file's SHA-256.
func fileSum(ctx context.Context, path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	return filememo.Do(path, info, "sha256", func() ([]byte, error) {
		hash := sha256.New()
		err := copyFile(ctx, hash, path)
		return hash.Sum(nil), err
	})
}

type storedFile struct {
	path   string
	info   fs.FileInfo
	layout numfile.Layout
	length int64
	kept   *keptNumbers // nil if the file is as quick to read again
}

func (f *storedFile) open(ctx context.Context, start stream.Start) (stream.Source, error) {
	file, err := os.Open(f.path)
	if err != nil {
		return nil, err
	}
	size := f.length / int64(max(1, start.Slices))
	decoder, err := f.decoderAt(cancellableFile{file, ctx}, size*int64(start.Slice))
	if err != nil {
		file.Close()
		return nil, naming(f.path)(err)
	}
	return newSource(&source{decoder: decoder, left: size, explain: naming(f.path), close: file.Close}), nil
}

func (f *storedFile) decoderAt(file cancellableFile, position int64) (stream.Source, error) {
	now, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if now.Size() != f.info.Size() || !now.ModTime().Equal(f.info.ModTime()) {
		return nil, errors.New("it has changed since this command began")
	}
	r, err := numfile.NewReader(file, f.layout)
	if err != nil {
		return nil, err
	}
	if numbers, err := f.kept.get(r.Source, f.length); err != nil || numbers != nil {
		return &memorySource{numbers[min(position, int64(len(numbers))):]}, err
	}
	return r.Source, stream.Skip(r.Source, position)
}

type cancellableFile struct {
	*os.File
	ctx context.Context
}

func (f cancellableFile) Read(p []byte) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.File.Read(p)
}

func (f cancellableFile) ReadAt(p []byte, offset int64) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.File.ReadAt(p, offset)
}

func copyFile(ctx context.Context, dst io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	// The wrapper hides the file's WriteTo, which would not heed ctx.
	_, err = io.Copy(dst, struct{ io.Reader }{cancellableFile{file, ctx}})
	return err
}
