package tests

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/generators/stream"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// recurring is sound for its first lags numbers, and then gives what next makes of those before.
func recurring(r stream.Range, lags int, next func(back func(lag int) uint64) uint64) *stream.Generator {
	return funcGenerator(r, func(seed int64) func() uint64 {
		sound, past := soundNumbers(r, seed), []uint64(nil)
		return func() uint64 {
			x := sound()
			if len(past) >= lags {
				x = next(func(lag int) uint64 { return past[len(past)-lag] })
			}
			past = append(past, x)
			return x
		}
	})
}

// mapped shows what show makes of each of g's numbers.
func mapped(g *stream.Generator, r stream.Range, show func(uint64) uint64) *stream.Generator {
	return funcGenerator(r, func(seed int64) func() uint64 {
		source, _ := g.Open(context.Background(), stream.Start{Seed: seed})
		return func() uint64 {
			var x [1]uint64
			_, _ = source.Fill(x[:])
			return show(x[0])
		}
	})
}

type back = func(int) uint64

func TestPlantedDefectsAreFoundAndNamed(t *testing.T) {
	const mask = 1<<32 - 1
	word, long, die := stream.Bits(32), stream.Bits(64), stream.Range{Max: 5}
	flawed := flawedGenerator
	added := recurring(long, 607, func(b back) uint64 { return b(607) + b(273) })
	var borrow uint64
	for _, c := range []struct {
		test   string
		params param.Values
		g      *stream.Generator
		says   string
	}{
		{"recurrence", nil, added, "the sum of those 607 and 273 before it"},
		{"recurrence", nil, mapped(added, word, func(x uint64) uint64 { return x >> 32 }), "607 and 273 before it, give or take a carry"},
		{"recurrence", nil, recurring(word, 9689, func(b back) uint64 { return b(9689) ^ b(4187) }), "the xor of those 9689 and 4187"},
		{"recurrence", nil, recurring(word, 43, func(b back) uint64 {
			x := b(22) - b(43) - borrow
			borrow = x >> 63
			return x & mask
		}), "the difference of those 22 and 43 before it, give or take a carry"},
		{"recurrence", nil, namedGenerator(t, "RAN3"), "the difference of those 55 and 24"},
		{"linear_complexity", param.Values{"bits": []int64{1, 64}}, added, "degree 607 in bit 64"},
		{"linear_complexity", param.Values{"bits": []int64{1, 31}}, namedGenerator(t, "ZIFF9689"), "the xor of those 9689, 471, 314 and 157"},
		{"linear_complexity", param.Values{"bits": []int64{32}, "stride": 2, "samples": 2000},
			recurring(word, 62, func(b back) uint64 { return b(62) ^ b(6) }), "in one number of every 2, of degree 31"},
		{"wide_rank", nil, flawed(word, func(_ int64, x, _ uint64) uint64 { return x&^8 | x>>20&1<<3 }), "within each number: bit 29 to bit 12"},
		{"wide_rank", nil, flawed(word, func(_ int64, x, _ uint64) uint64 { return x >> 16 * 0x10001 }), "bits 17–32 to bits 1–16"},
		{"wide_rank", nil, flawed(word, func(_ int64, x, before uint64) uint64 { return x&^1 | before>>31 }), "bits 1 and 32, of numbers 1 apart"},
		{"bit_pairs", nil, flawed(word, func(i int64, x, _ uint64) uint64 {
			if i%51 > 0 {
				return x
			}
			return x&^8 | x>>20&1<<3
		}), "between bit 12 and bit 29"},
		{"replay", param.Values{"samples": 1_000_000}, recurring(word, 654_321, func(b back) uint64 { return b(654_321) }), "again after 654321"},
		{"replay", param.Values{"samples": 1000}, recurring(die, 400, func(b back) uint64 { return b(400) }), "again after 400"},
		{"birthday", param.Values{"bits": []int64{1}, "dimension": 3, "width": 21, "samples": 20_000, "repeats": 1}, namedGenerator(t, "minstd"), ""},
		{"collision", param.Values{"dimension": 1, "cells": 1 << 32}, flawed(word, func(i int64, _, _ uint64) uint64 { return uint64(i) * 0x9e3779b9 & mask }), "0 repeated values"},
		{"collision", nil, flawed(word, func(_ int64, x, _ uint64) uint64 { return x &^ (1 << 20) }), ""},
		{"serial", param.Values{"cells": 6, "samples": 500}, flawed(die, func(_ int64, x, before uint64) uint64 { return (before + 1 + x%5) % 6 }), ""},
		{"lag_correlation", param.Values{"samples": 5}, flawed(word, func(_ int64, x, before uint64) uint64 { return (3*x + before) / 4 }), "between numbers 1 apart"},
		{"gaps", param.Values{"cells": 6}, namedGenerator(t, "glibc-random"), ""},
		{"tails", nil, flawed(word, func(_ int64, x, _ uint64) uint64 { return min(x, mask-1<<16) }), "puts 0 numbers in the highest 1.5e-05"},
	} {
		t.Run(c.test, func(t *testing.T) {
			rows := rowsOfRun(t, namedTest(t, c.test), c.g, c.params)
			if least := slices.Min(rows.Reals("log_p")); least > math.Log(1e-9) {
				t.Fatalf("p = %g", math.Exp(least))
			}
			if explain := namedTest(t, c.test).Explain; c.says != "" && !strings.Contains(explain(rows, rows).Says, c.says) {
				t.Errorf("it %s; want %q", explain(rows, rows).Says, c.says)
			}
		})
	}
}

func TestALinearBitOfHighDegreeIsANote(t *testing.T) {
	rows := rowsOfRun(t, linearTest, namedGenerator(t, "MT19937"), param.Values{"bits": []int64{1}})
	if f := explainLinear(rows, rows); !f.Note || !strings.Contains(f.Says, "degree 19937") || rows.With("rejected", true) != nil {
		t.Errorf("%+v", f)
	}
}

func TestBiasDoesNotFailTheTestsOfOrder(t *testing.T) {
	biased := flawedGenerator(stream.Bits(32), func(_ int64, x, _ uint64) uint64 { return x * x >> 32 })
	for _, test := range All() {
		if test.Judges == stattest.Order {
			p := param.Values{"samples": 100_000}
			if row := runTest(t, test, biased, 1, p).Rows[0]; row.Rejected {
				t.Errorf("%s: %+v", test.Name, row)
			}
		}
	}
}

func TestTransposeSwapsEveryBit(t *testing.T) {
	var square [64]uint64
	for i, next := 0, soundNumbers(stream.Bits(64), 1); i < 64; i++ {
		square[i] = next()
	}
	swapped := square
	transpose(&swapped)
	for at := range 64 * 64 {
		if i, j := at/64, at%64; swapped[i]>>j&1 != square[j]>>i&1 {
			t.Fatalf("bit %d of word %d", j, i)
		}
	}
}

// rowsOfRun returns a run's rows with its parameters, as Explain gets them.
func rowsOfRun(t *testing.T, test *stattest.Test, g *stream.Generator, p param.Values) table.Rows {
	run := newTrial(t, test, g, 1, p)
	result := &table.Table{Columns: slices.Concat(test.Columns, []table.Column{{Name: "bit"}, {Name: "log_p"}, {Name: "rejected"}})}
	for _, d := range test.Params {
		result.Columns = append(result.Columns, table.Column{Name: d.Name})
	}
	for _, row := range test.Evaluate(run.Params, g, run.tally(t)).Rows {
		cells := map[string]any{"bit": row.Bit, "log_p": row.LogP, "rejected": row.Rejected}
		maps.Copy(cells, run.Params)
		maps.Copy(cells, row.Values)
		var line []any
		for _, c := range result.Columns {
			line = append(line, cells[c.Name])
		}
		result.Rows = append(result.Rows, line)
	}
	return result.All()
}
