package pipeline

import (
	"fmt"
	"slices"
	"testing"
)

func TestAGeneratorsAxesReachTheTablesAndTheExpectations(t *testing.T) {
	r := result(t, Options{}, `
test: spectral
seeds: 1
params: {dimension: 3}
generators: [GGL, {name: L, type: lcg, a: {each: [65539, 69069]}, m: 2^31}]
expect:
  - {where: {generator.a: 65539}, nu2: 118}
  - {where: {generator.a: 69069}, nu2: {above: {generator.a: 65539}}}
  - {where: {generator: L}, verdict: fail}
  - {where: {generator: L, generator.a: [69069, 5]}, verdict: pass}`)
	lines := func(name string, columns ...string) (lines []string) {
		for _, row := range r.Table(name).All() {
			line := ""
			for _, c := range columns {
				line += fmt.Sprint(row.Get(c), "|")
			}
			lines = append(lines, line)
		}
		return lines
	}
	got := append(lines("generator_axes", "generator", "name", "parameter", "value", "number"), lines("spectral_expectations", "subject", "status")...)
	if want := []string{
		"L a=65539|L|a|65539|65539|", "L a=69069|L|a|69069|69069|",
		"generator.a = 65539|agrees|", "generator.a = 69069|agrees|", "L|unmet|", "L; generator.a = 69069|agrees|", "L; generator.a = 5|not run|",
	}; !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
