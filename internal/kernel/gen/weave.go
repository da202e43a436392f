package main

import (
	"log"
	"slices"

	"github.com/mmcloughlin/avo/ir"
)

// weave writes count bodies with their instructions in turn. A long chain of instructions that wait for each
// other fills the processor's scheduler before the next chain is in sight. No body may read what an earlier one writes.
func (s isa) weave(count int, body func(n int)) {
	const turn = 4 // instructions: fewer at a time would keep more values alive than there are registers
	f := s.current()
	start := len(f.Nodes)
	var chains [][]ir.Node
	for n := range count {
		body(n)
		chains, f.Nodes = append(chains, slices.Clone(f.Nodes[start:])), f.Nodes[:start]
	}
	for i := 0; i < len(chains[0]); i += turn {
		for _, chain := range chains {
			f.Nodes = append(f.Nodes, chain[i:min(i+turn, len(chain))]...)
		}
	}
}

func (s isa) current() *ir.Function {
	file, err := s.Result()
	if err != nil {
		log.Fatal(err)
	}
	functions := file.Functions()
	return functions[len(functions)-1]
}
