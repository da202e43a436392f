// Package tooltest serves tests that need an outside tool. Such a test is
// skipped where the tool is missing, but fails if RNGLAB_TEST_TOOLS=required.
package tooltest

import (
	"os"
	"os/exec"
	"testing"
)

// Missing ends a test for want of a tool.
func Missing(t testing.TB, why string) {
	t.Helper()
	if os.Getenv("RNGLAB_TEST_TOOLS") == "required" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// Find returns the path of a program, which may go by several names.
func Find(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0]+" is not on the PATH")
	return ""
}
