package spool

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestItemsComeBackFromMemoryOrDisk(t *testing.T) {
	dir := t.TempDir()
	blocked := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(blocked, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for place, wantOnDisk := range map[string]int{dir: 7, "": 0, blocked: 0} {
		s, items, onDisk := &Spool{Dir: place, Memory: 3 * 64}, []Item{}, 0
		text := func(i int) string { return strings.Repeat(string(rune('a'+i)), 64) }
		for i := range 10 {
			items = append(items, s.Put([]byte(text(i))))
		}
		for i, item := range items {
			if got, err := item.Bytes(); err != nil || string(got) != text(i) {
				t.Errorf("in %q, item %d is %q, %v", place, i, got, err)
			}
			if item.data == nil {
				onDisk++
			}
		}
		if onDisk != wantOnDisk {
			t.Errorf("in %q, %d items are on disk, want %d", place, onDisk, wantOnDisk)
		}
		if s.file != nil {
			s.file.Close()
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("it leaves %v", left)
	}
}
