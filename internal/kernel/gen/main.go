// Gen writes the assembly of package kernel into the folder that it is given.
// It is a module of its own, so that rnglab does not depend on avo.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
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
	if err := checkRegisters(file); err != nil {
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

// checkRegisters refuses an AVX2 kernel to which avo gave more than 16 vectors. It would pass every test on a processor with AVX-512.
func checkRegisters(file *ir.File) error {
	for _, f := range file.Functions() {
		for _, instruction := range f.Instructions() {
			for _, r := range instruction.Registers() {
				if strings.HasSuffix(f.Name, "AVX2") && r.Kind() == reg.KindVector && reg.ToPhysical(r).PhysicalIndex() >= 16 {
					return fmt.Errorf("%s needs %s, which AVX2 lacks", f.Name, r.Asm())
				}
			}
		}
	}
	return nil
}
