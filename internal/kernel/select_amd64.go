//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var active = detect()

func detect() Level {
	switch x86 := cpu.X86; {
	case !x86.HasAVX2 || !x86.HasBMI1 || !x86.HasBMI2 || !x86.HasPOPCNT:
		return PlainGo
	case !x86.HasAVX512F || !x86.HasAVX512BW || !x86.HasAVX512DQ || !x86.HasAVX512VL:
		return AVX2
	default:
		return AVX512
	}
}

func init() { use(active) }

// use points every kernel at its form for level.
func use(level Level) {
}
