package outputs_test

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/rnglab/rnglab/internal/tooltest"
	"github.com/rnglab/rnglab/outputs"
)

// browser is headless Chromium at the width of a phone.
type browser struct {
	context.Context
	mu     sync.Mutex
	events []string
}

func newBrowser(t *testing.T) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(tooltest.Find(t, "chromium", "chromium-browser", "google-chrome")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.StartTimeout(2*time.Minute))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	b := &browser{}
	b.Context, stop = chromedp.NewContext(allocator, chromedp.WithListener(b.note))
	t.Cleanup(stop)
	must(t, chromedp.Do(b, chromedp.EmulateViewport(360, 740)))
	return b
}

func (b *browser) note(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Type != network.ResourceTypeDocument && !strings.HasPrefix(e.Request.URL, "data:") {
			b.events = append(b.events, "request for "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		b.events = append(b.events, "logged: "+e.Entry.Text)
	case *runtime.EventExceptionThrown:
		b.events = append(b.events, "thrown: "+e.ExceptionDetails.Text)
	}
}

// faults loads a page, and returns its errors, its requests and whether it scrolls sideways.
func (b *browser) faults(t *testing.T, address string) (faults []string) {
	must(t, chromedp.Do(b, chromedp.Navigate(address)))
	excess, err := chromedp.Run(b, chromedp.Evaluate[int]("document.documentElement.scrollWidth - innerWidth"))
	must(t, err)
	b.mu.Lock()
	defer b.mu.Unlock()
	if faults, b.events = b.events, nil; excess > 0 {
		faults = append(faults, fmt.Sprint("too wide by ", excess))
	}
	return faults
}

func TestPagesLoadInChromiumWithNoErrorOrRequest(t *testing.T) {
	b, out := newBrowser(t), saveSamples(t)
	save(t, out, withMarkup(), outputs.Options{})
	must(t, outputs.Index(out))
	pages := slices.Sorted(maps.Keys(contents(t, out)))
	server := httptest.NewServer(http.FileServer(http.Dir(out)))
	defer server.Close()

	for _, name := range pages {
		if path.Ext(name) == ".html" {
			if faults := b.faults(t, server.URL+(&url.URL{Path: "/" + name}).EscapedPath()); faults != nil {
				t.Errorf("%s: %q", name, faults)
			}
		}
	}
	write(t, out, "faulty.html", `<img src="missing.png"><hr width="999"><script>fail()</script>`)
	wantInOrder(t, strings.Join(slices.Sorted(slices.Values(b.faults(t, server.URL+"/faulty.html"))), "\n"), "logged", "request", "thrown", "too wide")
}
