// Package userpath gives paths the meaning that they have for the user who types them.
package userpath

import (
	"os"
	"path/filepath"
	"strings"
)

// Home reads a leading ~ as the home folder, as a shell does.
func Home(path string) (string, error) {
	rest, ok := strings.CutPrefix(path, "~")
	if !ok || rest != "" && !os.IsPathSeparator(rest[0]) {
		return path, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, rest), err
}

// Anchor makes a path absolute if it climbs out of the current folder, so that it
// keeps its meaning when that folder moves, as a result's does while it is replaced.
func Anchor(path string) (string, error) {
	if first, _, _ := strings.Cut(filepath.Clean(path), string(filepath.Separator)); first != ".." {
		return path, nil
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here) // .. is the real parent, not that of a link
	}
	return filepath.Join(here, path), err
}

// Abs is [filepath.Abs], but right in a folder that was entered through a link.
func Abs(path string) (string, error) {
	path, err := Anchor(path)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}
