package main

import (
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/gotypes"
)

// functionOn is function for a signature that refers to structs of package kernel.
func (s isa) functionOn(name, signature string, structs ...string) {
	s.function(name, "func()")
	kernel := types.NewPackage("kernel", "kernel")
	for _, name := range structs {
		kernel.Scope().Insert(types.NewNamed(types.NewTypeName(token.NoPos, kernel, name, nil), types.NewStruct(nil, nil), nil).Obj())
	}
	parsed, err := gotypes.ParseSignatureInPackage(kernel, signature)
	if err != nil {
		panic(err)
	}
	s.Signature(parsed)
}
