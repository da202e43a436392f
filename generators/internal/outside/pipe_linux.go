package outside

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe lets the writer run ahead, which saves most switches between the
// two processes. A file that is no pipe stays as it is.
func widenPipe(file *os.File) {
	if raw, err := file.SyscallConn(); err == nil {
		raw.Control(func(fd uintptr) { unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) })
	}
}
