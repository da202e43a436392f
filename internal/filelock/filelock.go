// Package filelock keeps goroutines, processes and machines out of each
// other's way, on any file system.
//
// The system's lock comes first, since it ends with its process. But Lustre
// and NFS may have none, or have it on only some machines, so every holder
// also keeps a claim: a file beside the lock's, whose name says whose it is.
package filelock

import (
	"context"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// A Lock is held until Unlock.
type Lock struct {
	system *flock.Flock
	claim  *claim
}

// systemLock opens the file for writing, without which NFS gives no exclusive lock.
func systemLock(path string) *flock.Flock {
	return flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// trySystem is a variable so that tests can take the system's locks away.
var trySystem = (*flock.Flock).TryLock

// Try takes the lock at path, or returns nil if another has it.
func Try(path string) (*Lock, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	system := systemLock(path)
	locked, err := trySystem(system)
	if err == nil && !locked {
		return nil, nil
	}
	// Whatever kept the system from locking, the claim alone will do.
	c, err := stake(path, locked)
	if c == nil {
		return nil, errors.Join(err, system.Unlock())
	}
	return &Lock{system, c}, nil
}

// Wait takes the lock at path as soon as it is free.
func Wait(ctx context.Context, path string) (*Lock, error) {
	for pause := 10 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		if l, err := Try(path); l != nil || err != nil {
			return l, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(rand.N(pause)): // at random, since two that claim at once both give way
		}
	}
}

// Held is false once another has taken the holder for dead, as it may after a long suspension.
func (l *Lock) Held() bool { return l.claim.renew() }

// Unlock may be called more than once.
func (l *Lock) Unlock() error { return errors.Join(l.claim.drop(), l.system.Unlock()) }

// Lacking returns why the file system of dir gives no locks of its own, or nil if it does.
func Lacking(dir string) error {
	probe := systemLock(filepath.Join(dir, "probe.lock"))
	defer probe.Unlock()
	_, err := trySystem(probe)
	if _, unopened := errors.AsType[*fs.PathError](err); unopened {
		return nil
	}
	return err
}
