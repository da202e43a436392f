// Package experiments holds the specs that are built into rnglab.
package experiments

import "embed"

// FS has a folder for each group of specs, and starter.yaml, which
// `rnglab init` writes.
//
//go:embed */*.yaml starter.yaml
var FS embed.FS
