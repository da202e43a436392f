//go:build !linux && !darwin

package folder

import "errors"

var exchange = func(a, b string) error { return errors.ErrUnsupported }
