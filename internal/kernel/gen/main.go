// Gen writes the assembly of package kernel into the folder that it is given.
// It is a module of its own, so that rnglab does not depend on avo.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

// files holds, by the name of the Go twins' file, what writes their assembly.
// Each file here adds its own line in an init function.
var files = map[string][]func(isa){}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: gen FOLDER")
	}
	for name, kernels := range files {
		if err := write(filepath.Join(os.Args[1], name+"_amd64"), kernels); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func write(base string, kernels []func(isa)) error {
	context := build.NewContext()
	context.ConstraintExpr("!purego")
	for _, kernel := range kernels {
		kernel(isa{context, "AVX2", 8})
		kernel(isa{context, "AVX512", 16})
	}
	file, err := context.Result()
	if err != nil {
		return err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return err
	}
	config := printer.Config{Name: "go generate", Pkg: "kernel"}
	for ending, p := range map[string]printer.Printer{".s": printer.NewGoAsm(config), ".go": printer.NewStubs(config)} {
		text, err := p.Print(file)
		if err != nil {
			return err
		}
		if err := os.WriteFile(base+ending, text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
