package outputs

import (
	"bufio"
	"os"
	"runtime"
	"strings"
	"sync"
)

// machine has no host name, since manifests get published.
type machine struct {
	OS        string `json:"os"`
	Arch      string `json:"arch"`
	Processor string `json:"processor,omitempty"`
	Cores     int    `json:"cores"`
}

var thisMachine = sync.OnceValue(func() machine {
	return machine{runtime.GOOS, runtime.GOARCH, processor(), runtime.NumCPU()}
})

// processor returns the model's name where Linux or Windows tells it.
func processor() string {
	file, err := os.Open("/proc/cpuinfo")
	if err != nil {
		return os.Getenv("PROCESSOR_IDENTIFIER")
	}
	defer file.Close()
	for lines := bufio.NewScanner(file); lines.Scan(); {
		if key, value, _ := strings.Cut(lines.Text(), ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
