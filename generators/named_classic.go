package generators

import "github.com/rnglab/rnglab/internal/stream"

var classicNamed = []stream.Named{}

var classicFamilies = []*stream.Family{}
