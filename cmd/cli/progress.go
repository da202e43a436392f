package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/pipeline"
)

// A meter shows progress and notes on stderr: a bar on a terminal, and
// elsewhere a plain line now and then.
type meter struct {
	out    io.Writer
	began  time.Time
	steady bool // the plain lines are for a program, which draws its own bar

	mu       sync.Mutex
	latest   pipeline.Progress
	nextLine time.Duration
	screen   *mpb.Progress
	bar      *mpb.Bar
	stopped  bool
}

const (
	barSteps = 1 << 20
	// Plain lines come ever more rarely, so that a log stays short.
	firstLine, longestSilence = 2 * time.Second, 5 * time.Minute
	steadyPause               = time.Second / 2
)

// startMeter makes o report to a new meter.
func startMeter(out io.Writer, o *pipeline.Options) *meter {
	m := &meter{out: out, began: time.Now(), nextLine: firstLine}
	if m.steady = os.Getenv("RNGLAB_PROGRESS") == "steady"; m.steady {
		m.nextLine = steadyPause
	}
	o.Progress, o.Note = m.advance, m.note
	if plain, ok := out.(plainWriter); ok && isTerminal(plain.to) {
		m.screen = mpb.New(mpb.WithOutput(plain.to), mpb.WithWidth(30))
		m.bar = m.screen.New(barSteps+1, mpb.BarStyle().Lbound("").Filler("█").Tip("█").Padding("░").Rbound(""),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return m.status() })))
	}
	return m
}

func (m *meter) advance(p pipeline.Progress) {
	m.mu.Lock()
	m.latest = p
	elapsed := time.Since(m.began)
	due := m.bar == nil && elapsed > m.nextLine && p.Share < 1
	if due {
		m.nextLine = elapsed + min(max(elapsed/4, 2*firstLine), longestSilence)
		if m.steady {
			m.nextLine = elapsed + steadyPause
		}
	}
	m.mu.Unlock()
	if due {
		m.note(m.status())
	} else if m.bar != nil {
		m.bar.SetCurrent(int64(p.Share * barSteps))
	}
}

func (m *meter) status() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	p, elapsed := m.latest, time.Since(m.began).Seconds()
	if p.Share == 0 {
		return "  0%"
	}
	return fmt.Sprintf("%3d%%  %s numbers/s  %s left", int(100*p.Share), number.Short(p.Numbers/elapsed), number.Duration(elapsed*(1-p.Share)/p.Share))
}

func (m *meter) note(text string) {
	if m.screen != nil {
		fmt.Fprintln(plainWriter{m.screen}, text)
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.stopped {
		fmt.Fprintln(m.out, text)
	}
}

// stop takes the bar off the screen.
func (m *meter) stop() {
	if m.bar != nil {
		m.bar.Abort(true)
		m.screen.Wait()
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.stopped = true
}
