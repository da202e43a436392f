package outside

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/internal/numfile"
	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
)

// inspectFiles makes one generator of the files that the workers of a parallel code wrote.
func inspectFiles(ctx context.Context, v param.Values, seed int64) (*stream.Generator, param.Values, error) {
	paths, err := expand(param.Get[[]string](v, "paths"))
	if err != nil {
		return nil, nil, err
	}
	all := &stream.Generator{Supply: stream.File, Jumps: true, Members: shortNames(paths)}
	var members []*stream.Generator
	hash, one := sha256.New(), maps.Clone(v)
	for i, path := range paths {
		one["path"] = path
		g, _, err := inspectFile(ctx, one, seed)
		if err != nil {
			return nil, nil, err
		}
		members = append(members, g)
		fmt.Fprintln(hash, g.Definition)
		if all.Doubt == "" && g.Doubt != "" {
			all.Doubt = all.Members[i] + ": " + g.Doubt
		} else if all.Doubt == "" && g.Range != members[0].Range {
			return nil, nil, param.Errorf("range", "%s and %s look like different ranges, %s and %s; say which they share with `range` or `modulus` (--range, --modulus)",
				all.Members[0], all.Members[i], numfile.RangeText(members[0].Range), numfile.RangeText(g.Range))
		}
		for _, w := range g.Warnings {
			if !slices.Contains(all.Warnings, w) && len(all.Warnings) < mostWarnings {
				all.Warnings = append(all.Warnings, w)
			}
		}
		if g.RealBits > 0 {
			all.RealBits = min(cmp.Or(all.RealBits, g.RealBits), g.RealBits)
		}
		all.Jumps, all.Text, all.Cost = all.Jumps && g.Jumps, all.Text || g.Text, max(all.Cost, g.Cost)
	}
	byLength := func(a, b *stream.Generator) int { return cmp.Compare(a.Length, b.Length) }
	shortest, longest := slices.MinFunc(members, byLength), slices.MaxFunc(members, byLength)
	if all.Range, all.Length = members[0].Range, shortest.Length; longest.Length > shortest.Length {
		all.Warnings = append(all.Warnings, fmt.Sprintf("each file is read only as far as the shortest goes: %s has %d numbers, and the longest %d",
			all.Members[slices.Index(members, shortest)], shortest.Length, longest.Length))
	}
	all.Definition = fmt.Sprintf("files(sha256=%x, count=%d, modulus=%s)", hash.Sum(nil)[:16], len(paths), numfile.RangeText(all.Range))
	all.Open = func(ctx context.Context, start stream.Start) (stream.Source, error) {
		// A slice starts at the same place in each file, or their positions would not match.
		return stream.OpenAt(ctx, members[start.Member], stream.Start{Slices: 1}, all.Length/int64(max(1, start.Slices))*int64(start.Slice))
	}
	found := maps.Clone(v)
	found["paths"] = paths
	return all, found, nil
}

// mostWarnings keeps a thousand files from each having their say.
const mostWarnings = 5

// expand returns the files that names or patterns give, with rank2 before rank10.
func expand(given []string) (paths []string, err error) {
	for _, name := range given {
		matches := []string{name}
		if _, absent := os.Stat(name); absent != nil {
			if matches, _ = filepath.Glob(name); matches == nil {
				return nil, param.Errorf("paths", "there is no file %s", name)
			}
		}
		for _, path := range matches {
			if !isFile(path) {
				return nil, param.Errorf("paths", "%s is not a stored file", path)
			} else if path, err = filepath.Abs(path); err != nil {
				return nil, err
			}
			paths = append(paths, path)
		}
	}
	slices.SortFunc(paths, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	for i := 1; i < len(paths); i++ {
		if paths[i] == paths[i-1] {
			return nil, param.Errorf("paths", "%s is given twice", paths[i])
		}
	}
	if len(paths) < 2 {
		return nil, param.Errorf("paths", "one file is one stream; give a file for each worker")
	}
	return paths, nil
}

// shortNames leaves out the folder that all paths share.
func shortNames(paths []string) (names []string) {
	shared, _ := filepath.Split(paths[0])
	for shared != "" && slices.ContainsFunc(paths, func(p string) bool { return !strings.HasPrefix(p, shared) }) {
		shared, _ = filepath.Split(shared[:len(shared)-1])
	}
	for _, path := range paths {
		names = append(names, filepath.ToSlash(path[len(shared):]))
	}
	return names
}
