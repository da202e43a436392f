// Package kernel holds the inner loops that decide rnglab's speed.
//
// Each kernel has four parts:
//
//	name.go        what it computes, and its twin in plain Go
//	gen/name.go    its assembly for AVX2 and AVX-512, written once for avo
//	name_amd64.s   what go generate makes of that, with stubs in name_amd64.go
//	name_test.go   a test that every form gives the same result
//
// A kernel is called through a variable that holds the Go twin until
// select_amd64.go puts assembly there. GODEBUG=cpu.avx512f=off stops at AVX2;
// cpu.avx2=off or the build tag purego leaves plain Go.
package kernel

import "unsafe"

//go:generate go run -C gen . ..

// A Level is an instruction set that the kernels are written for.
type Level int

// The levels.
const (
	PlainGo Level = iota
	AVX2
	AVX512
)

func (l Level) String() string { return [...]string{"plain Go", "AVX2", "AVX-512"}[l] }

// Active returns the level in use.
func Active() Level { return active }

// Cost returns the one of three costs that holds at the level in use.
func Cost(plainGo, avx2, avx512 float64) float64 { return [...]float64{plainGo, avx2, avx512}[active] }

// Group is how many words the assembly takes at a time.
const Group = 64

// Aligned returns n zeros that start on a cache line. A vector that straddles
// two lines costs twice as much to load or store.
func Aligned[W uint32 | uint64](n int) []W {
	const line = 64
	size := int(unsafe.Sizeof(W(0)))
	words := make([]W, n+line/size)
	skip := int(-uintptr(unsafe.Pointer(&words[0]))%line) / size
	return words[skip : skip+n : skip+n]
}
