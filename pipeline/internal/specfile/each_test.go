package specfile

import (
	"fmt"
	"strings"
	"testing"
)

const (
	oneSeed = "test: walk\nseeds: 1\ngenerators: "
	twoAxes = oneSeed + "[GGL, {name: L, type: lcg, a: {each: [5, {from: 5, to: 7, step: 2}]}, m: {each: [2^31-1, 2^64]}}]\n"
)

func TestEachGivesTheRunsOfTheGeneratorsWrittenOut(t *testing.T) {
	for axes, written := range map[string]string{
		"{type: lcg, a: {each: [5, 7]}, m: {each: [2^31-1, 2^64]}}":                       "[{type: lcg, a: 5, m: 2^31-1}, {type: lcg, a: 5, m: 2^64}, {type: lcg, a: 7, m: 2^31-1}, {type: lcg, a: 7, m: 2^64}]",
		"{type: gfsr, lags: {each: [[103, 250], [250, 103], [8, 31, 3, 13]]}}":            "[R250, ZIFF31]",
		"{type: multiple_recursive, a: {each: [[1, 2], [2, 1], [3]]}, m: 2^31-1}":         "[{type: multiple_recursive, a: [1, 2], m: 2^31-1}, {type: multiple_recursive, a: [2, 1], m: 2^31-1}, {type: multiple_recursive, a: 3, m: 2^31-1}]",
		"{use: PCG64, filter: [reverse, {top: {each: {from: 30, to: 31}}}]}":              "[{use: PCG64, filter: [reverse, {top: 30}]}, {use: PCG64, filter: [reverse, {top: 31}]}]",
		"{type: bays_durham, source: {each: [RAND, {type: lcg, a: {each: 3}, m: 2^32}]}}": "[{type: bays_durham, source: RAND}, {type: bays_durham, source: {type: lcg, a: 3, m: 2^32}}]",
		"{type: lagged_fibonacci, lags: [24, 55], operation: subtract, m: 2^32}":          "{type: lagged_fibonacci, lags: [55, 24], operation: subtract, m: 2^32}",
	} {
		e := mustParse(t, oneSeed+axes, "")
		equal(t, runIDs(e), runIDs(mustParse(t, oneSeed+written, ""))...)
		parseEveryProfile(t, "my.yaml", oneSeed+axes)
		again, err := Write(e.Spec)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, cells(mustParse(t, string(again), ""), "generator", "definition"), cells(e, "generator", "definition")...)
	}
}

func TestAGeneratorIsNamedAndPickedByItsAxes(t *testing.T) {
	all := []string{"GGL", "L a=5 m=2147483647", "L a=5 m=18446744073709551616", "L a=7 m=2147483647", "L a=7 m=18446744073709551616"}
	equal(t, cells(mustParse(t, twoAxes, ""), "generator"), all...)
	for selector, left := range map[string][]string{
		"{generator: l}":                      all[:1],
		"{generator.a: 0x7}":                  all[:3],
		"{generator.a: {from: 6, to: 9}}":     all[:3],
		"{generator.a: none}":                 all[1:],
		"{generator.a: 7, generator.m: 2^64}": all[:4],
		"{generator: " + all[4] + "}":         all[:4],
	} {
		equal(t, cells(mustParse(t, twoAxes+"exclude: "+selector, ""), "generator"), left...)
		parseEveryProfile(t, "my.yaml", twoAxes+"exclude: "+selector+"\nprofiles: {plain: {generators: [R250, {type: lcg, a: {each: 3}, m: 2^31-1}]}}")
	}
	nested := oneSeed + `
  - {name: S, type: gfsr, lags: {each: [[31, 3], [89, 38]]}, init: {type: lcg, a: {each: [3, 5]}, m: 2^31-1}}
  - {name: T, use: S, filter: {top: {each: 30}}}
exclude: [{generator.lags: [3, 31]}, {generator: S, generator.init.a: 3, generator.lags: [[89, 38]]}]`
	equal(t, cells(mustParse(t, nested, ""), "generator"), "S lags=[89,38] init.a=5", "T lags=[89,38] init.a=3 top=30", "T lags=[89,38] init.a=5 top=30")
}

func TestMistakesInAxes(t *testing.T) {
	for text, want := range map[string]string{
		oneSeed + "{type: lcg, a: [5, 7], m: 101}":                                           "3:28: a must be a single value; to try several in turn, write {each: [...]}",
		oneSeed + "{use: GGL, filter: {top: [8, 16]}}":                                       "top must be a single value; to try several",
		oneSeed + "{type: gfsr, lags: {each: [250, 103]}}":                                   "each takes a list of lists",
		oneSeed + "{type: lcg, a: {each: []}, m: 101}":                                       "each is an empty list",
		oneSeed + "{type: lcg, a: {each: [5, 200]}, m: 101}\nexclude: {generator.a: 5}":      "3:28: with a=200: a: ",
		oneSeed + "{type: lcg, a: {each: {from: 2, to: 20001}}, m: 2^31-1}":                  "20000 generators, over the limit of 10000",
		oneSeed + "{type: file, path: {each: [a, b]}}":                                       "path cannot be an axis",
		oneSeed + "{use: {each: [GGL, R250]}}":                                               "list them",
		oneSeed + "{use: GGL, filter: [{top: {each: 31}}, {top: {each: 30}}]}":               "axes are named top",
		oneSeed + "{type: gfsr, lags: {each: [[31, 3]]}}\nexclude: {generator.lags: [5, 2]}": `unknown generator.lags "[5,2]"`,
		twoAxes + "exclude: {a: 5}":                                                          "written generator.a",
		twoAxes + "exclude: {generator.c: 5}":                                                `unknown key "generator.c"`,
		twoAxes + "expect: {where: {generator.a: 6}, verdict: pass}":                         "matches no run (generator.a = 6)",
	} {
		if _, err := parse(text, ""); !strings.Contains(fmt.Sprint(err), want) || strings.Contains(fmt.Sprint(err), "\n") {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}
