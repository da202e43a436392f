package slurm

import (
	"cmp"
	"os"
	"strconv"
	"strings"
)

// Settings are the user's say in how tasks are submitted.
type Settings struct {
	Partition, Account, Time string
	Extra                    []string // further options of sbatch
	Tasks                    int      // at most, in one array
	Retries                  int      // of a lost task
	Detach                   bool     // submit, and do not wait
}

// option returns the value that sbatch will take for the option with these spellings, or "".
func (s Settings) option(names ...string) (value string) {
	for i, word := range s.Extra {
		for _, name := range names {
			joined := name
			if strings.HasPrefix(name, "--") {
				joined += "="
			}
			if word == name && i+1 < len(s.Extra) {
				value = s.Extra[i+1]
			} else if rest, ok := strings.CutPrefix(word, joined); ok {
				value = rest
			}
		}
	}
	return value
}

// clusters returns those that sbatch may choose among, or "" for the one at hand.
func (s Settings) clusters() string {
	return cmp.Or(s.option("--clusters", "--cluster", "-M"), os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
}

// cores returns how many a task asks for.
func (s Settings) cores() int {
	n, _ := strconv.Atoi(s.option("--cpus-per-task", "-c"))
	return max(n, 1)
}

// setsMemory reports whether the user asks for memory, which sbatch lets only one option do.
func (s Settings) setsMemory() bool {
	return cmp.Or(s.option("--mem", "--mem-per-cpu", "--mem-per-gpu"),
		os.Getenv("SBATCH_MEM_PER_NODE"), os.Getenv("SBATCH_MEM_PER_CPU"), os.Getenv("SBATCH_MEM_PER_GPU")) != ""
}
