//go:build unix

package outside

import (
	"os/exec"
	"syscall"
)

// setApart gives the program a process group, so that kill reaches its children.
func setApart(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func kill(cmd *exec.Cmd) { syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
