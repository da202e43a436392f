package pipeline_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline"
	"github.com/rnglab/rnglab/pipeline/spec"
)

func ExampleExpand() {
	e, err := pipeline.Expand(nil, &spec.Spec{Name: "walk", Blocks: []*spec.Block{{
		Test:       "walk",
		Generators: []*spec.Definition{{Name: "GGL"}, {Name: "R31"}},
		Params:     param.Values{"length": 100, "samples": 1e5},
	}}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Compute(context.Background(), e, pipeline.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Table("walk_verdicts").All() {
		fmt.Println(row.Text("generator"), row.Text("verdict"))
	}
	// Output:
	// GGL pass
	// R31 fail
}
