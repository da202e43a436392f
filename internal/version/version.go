// Package version says which build of rnglab this is.
package version

import "runtime/debug"

const module = "github.com/rnglab/rnglab"

// release is set by scripts/release.sh, through the linker.
var release string

// String returns the release, or else what the Go tool recorded: a tag or a
// pseudo-version that holds the commit. It is "devel" where there is neither.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return "devel"
}
