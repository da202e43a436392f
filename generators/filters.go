package generators

import "github.com/rnglab/rnglab/internal/stream"

var filters = []*stream.Filter{}
