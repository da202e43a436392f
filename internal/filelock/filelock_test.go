package filelock

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// refuse makes the system's lock fail at every nth call.
func refuse(t *testing.T, nth int64) {
	native, calls := trySystem, new(atomic.Int64)
	t.Cleanup(func() { trySystem = native })
	trySystem = func(f *flock.Flock) (bool, error) {
		if calls.Add(1)%nth == 0 {
			return false, syscall.ENOLCK
		}
		return native(f)
	}
}

func TestOneHolderAtATime(t *testing.T) {
	for name, nth := range map[string]int64{"no locks": 1, "locks for some": 2, "locks": 1 << 62} {
		t.Run(name, func(t *testing.T) {
			refuse(t, nth)
			path := filepath.Join(t.TempDir(), "lock")
			var holders atomic.Int64
			var all sync.WaitGroup
			for range 12 {
				all.Go(func() {
					l, err := Wait(t.Context(), path)
					if err != nil {
						t.Error(err)
						return
					}
					if holders.Add(1) > 1 {
						t.Error("two hold the lock")
					}
					time.Sleep(2 * time.Millisecond)
					holders.Add(-1)
					if !l.Held() || l.Unlock() != nil {
						t.Error("the lock was lost")
					}
				})
			}
			all.Wait()
			if left, _ := filepath.Glob(path + "?*"); left != nil {
				t.Errorf("%v are left", left)
			}
			if lacking := Lacking(filepath.Dir(path)); nth != 2 && errors.Is(lacking, syscall.ENOLCK) != (nth == 1) {
				t.Errorf("Lacking says %v", lacking)
			}
		})
	}
}

func TestOnlyTheDeadLoseTheirClaims(t *testing.T) {
	gone := exec.Command(os.Args[0], "-test.run=^$")
	if err := gone.Run(); err != nil {
		t.Fatal(err)
	}
	const elsewhere = "0123456789abcdef"
	for name, c := range map[string]struct {
		where              string
		pid                int
		hadLock, weCanLock bool
		age                time.Duration
		free               bool
	}{
		"running here":                  {where: machine(), pid: os.Getpid()},
		"killed here":                   {where: machine(), pid: gone.Process.Pid, free: true},
		"running elsewhere":             {where: elsewhere, pid: gone.Process.Pid},
		"running where locks work":      {where: elsewhere, hadLock: true},
		"running where locks do not":    {where: elsewhere, weCanLock: true},
		"killed, as its lock shows":     {where: elsewhere, hadLock: true, weCanLock: true, free: true},
		"killed elsewhere, a while ago": {where: elsewhere, age: 2 * deadAfter, free: true},
	} {
		t.Run(name, func(t *testing.T) {
			if !c.weCanLock {
				refuse(t, 1)
			}
			path, then := filepath.Join(t.TempDir(), "lock"), time.Now().Add(-c.age)
			other := path + fmt.Sprintf(owner, c.where, c.pid, "ABCDEFGHIJ", c.hadLock)
			if err := errors.Join(os.WriteFile(other, nil, 0o666), os.Chtimes(other, then, then)); err != nil {
				t.Fatal(err)
			}
			l, err := Try(path)
			if l != nil {
				defer l.Unlock()
			}
			if err != nil || (l != nil) != c.free {
				t.Errorf("got %v, %v", l, err)
			}
		})
	}
}

func TestAHolderKeepsItsClaimOnlyByRenewingIt(t *testing.T) {
	refuse(t, 1)
	path, past := filepath.Join(t.TempDir(), "lock"), time.Now().Add(-2*deadAfter)
	first, _ := Try(path)
	first.claim.stop() // as if suspended
	for _, renews := range []bool{true, false} {
		if err := os.Chtimes(first.claim.path, past, past); err != nil {
			t.Fatal(err)
		}
		if renews {
			first.claim.renew()
		}
		second, err := Try(path)
		if err != nil || (second == nil) != renews || first.Held() != renews {
			t.Fatalf("with renewal %v, another gets %v, %v", renews, second, err)
		}
		if second != nil {
			defer second.Unlock()
		}
	}
}
