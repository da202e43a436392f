//go:build !linux

package outside

import "os"

func widenPipe(*os.File) {}
