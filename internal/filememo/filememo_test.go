package filememo

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyAWorkerRecallsAndOnlyTheSameReading(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	write := func(text string, year int) {
		at := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)
		if err := errors.Join(os.WriteFile("file", []byte(text), 0o666), os.Chtimes("file", at, at)); err != nil {
			t.Fatal(err)
		}
	}
	expect := func(path, how, want string) {
		t.Helper()
		info, _ := os.Stat(path)
		if got, err := Do(path, info, how, func() ([]byte, error) { return os.ReadFile(path) }); string(got) != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	write("one", 2001)
	expect("file", "text", "one")
	write("two", 2001)
	expect("file", "text", "two")

	Preload(Learnt())
	defer Preload(nil)
	write("six", 2001) // which only reading it would show
	expect(filepath.Join(dir, "file"), "text", "two")
	expect("file", "words", "six")
	write("ten", 2002)
	expect("file", "text", "ten")
	write("three", 2001)
	expect("file", "text", "three")
}
