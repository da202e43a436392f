package generators

import "github.com/rnglab/rnglab/internal/stream"

var outsideFamilies = []*stream.Family{}
