package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes reports whether the console takes escape sequences. It must be asked to, and an old one refuses.
func enableEscapes(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
