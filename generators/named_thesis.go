package generators

import "github.com/rnglab/rnglab/internal/stream"

var thesisNamed = []stream.Named{}

var thesisFamilies = []*stream.Family{}
