//go:build !unix

package outside

import "os/exec"

func setApart(*exec.Cmd) {}

// kill leaves the program's children to end when they find their pipe closed.
func kill(cmd *exec.Cmd) { cmd.Process.Kill() }
