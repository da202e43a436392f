package filelock

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"
)

// A claim is an empty file that its holder keeps fresh. Each contender makes
// its own, and wins if it then sees no other that is alive. No name is used
// twice, so removing a dead claim cannot race with the making of a new one.
type claim struct {
	path string
	stop context.CancelFunc
}

const (
	renewEvery = 5 * time.Second
	deadAfter  = time.Minute
	// owner follows the lock's name: the machine, the process, a random text, and whether the system's lock is held too.
	owner = ".claim-%16s-%d-%10s-%t"
)

// machine names the place in which process numbers mean the same. A container may have its host's name.
var machine = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return fmt.Sprintf("%.8x", sha256.Sum256([]byte(host+namespace)))
})

// stake returns nil if another has a claim. With locked, the caller has the system's lock.
func stake(lock string, locked bool) (*claim, error) {
	ctx, stop := context.WithCancel(context.Background())
	c := &claim{lock + fmt.Sprintf(owner, machine(), os.Getpid(), rand.Text()[:10], locked), stop}
	if alone, err := c.contend(lock, locked); !alone {
		_ = c.drop() // it may never have been made
		return nil, err
	}
	go func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(renewEvery):
				c.renew()
			}
		}
	}()
	return c, nil
}

func (c *claim) contend(lock string, locked bool) (alone bool, err error) {
	if err := os.WriteFile(c.path, nil, 0o666); err != nil {
		return false, err
	}
	now, err := written(c.path) // by the file server's clock, which is the same for all
	if err != nil {
		return false, err
	}
	entries, err := os.ReadDir(filepath.Dir(lock))
	if err != nil {
		return false, err
	}
	for _, entry := range entries {
		var hadLock bool
		var where, random string
		var pid int
		rest, ours := strings.CutPrefix(entry.Name(), filepath.Base(lock))
		if _, err := fmt.Sscanf(rest, owner, &where, &pid, &random, &hadLock); err != nil || !ours || entry.Name() == filepath.Base(c.path) {
			continue
		}
		path := filepath.Join(filepath.Dir(lock), entry.Name())
		renewed, err := written(path)
		dead := locked && hadLock || where == machine() && ended(pid) || err == nil && now.Sub(renewed) > deadAfter
		if !dead {
			return false, nil
		}
		_ = os.Remove(path) // another may be quicker
	}
	return true, nil
}

// written opens the file to ask, since NFS may otherwise give a time that it has cached.
func written(path string) (time.Time, error) {
	stat := func() (fs.FileInfo, error) { return os.Stat(path) } // of another user's
	if f, err := os.Open(path); err == nil {
		defer f.Close()
		stat = f.Stat
	}
	info, err := stat()
	if err != nil {
		return time.Time{}, err
	}
	return info.ModTime(), nil
}

func ended(pid int) bool {
	p, err := os.FindProcess(pid)
	if err != nil {
		return !errors.Is(err, fs.ErrPermission)
	}
	defer p.Release()
	return errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// renew reports whether the claim is still there. Truncating sets its time, and needs no room on the disk.
func (c *claim) renew() bool {
	f, err := os.OpenFile(c.path, os.O_WRONLY|os.O_TRUNC, 0)
	if err == nil {
		f.Close()
	}
	return !errors.Is(err, fs.ErrNotExist)
}

func (c *claim) drop() error {
	c.stop()
	err := os.Remove(c.path)
	// Windows removes no file while a contender has it open.
	for tries := 0; err != nil && !errors.Is(err, fs.ErrNotExist); tries++ {
		if tries == 5 {
			return err
		}
		time.Sleep(10 * time.Millisecond)
		err = os.Remove(c.path)
	}
	return nil
}
