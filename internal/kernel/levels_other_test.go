//go:build !amd64 || purego

package kernel

import "testing"

func atEachLevel(t *testing.T, check func(*testing.T)) { t.Run(PlainGo.String(), check) }
