//go:build !purego

package kernel

import "testing"

// atEachLevel runs check with the kernels of each level that the processor has.
func atEachLevel(t *testing.T, check func(*testing.T)) {
	defer use(active)
	for level := range detect() + 1 {
		use(level)
		t.Run(level.String(), check)
	}
}
