package generators

import "github.com/rnglab/rnglab/internal/stream"

var modernNamed = []stream.Named{}
