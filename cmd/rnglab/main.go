// Rnglab tests random number generators for the correlations that spoil Monte
// Carlo simulations. `rnglab help` lists its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// lastResort is how long a command may take to stop after Ctrl-C. It is safe
// to exit at any moment, since nothing is ever stored by halves.
const lastResort = 1700 * time.Millisecond

func main() {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		time.Sleep(lastResort)
		fmt.Fprintln(os.Stderr, "rnglab:", errInterrupted)
		os.Exit(exitInterrupted)
	})
	os.Exit(execute(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
