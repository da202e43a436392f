package specfile

import "testing"

func TestTheSchemaTakesWhatPeopleType(t *testing.T) {
	for _, text := range []string{
		clean,
		layered,
		"test: WALK\ngenerators: r250\nseeds: {count: 1e2}\nrule: Thesis\nalpha: 1e-4\nk: ['2^4', 1_0, 0x11]",
		head + "inject: {bit: 1, period: [2, {from: 5, to: 9, step: 2}]}\nexclude: [{inject_bit: none}]\nreference: []",
		"test: walk\ngenerators: [{type: LCG, a: 5, c: 1, m: 2^64}, {name: F, use: RAN3, filter: [float32, {top: 8}]}]",
		sweepHead + "expect: {onset: null, rejected: false, chi2: {above: {k: 1}}, differs: {onset: {min: 1}, because: so}}",
	} {
		parseEveryProfile(t, "my.yaml", text)
	}
}

func TestTheSchemaRefusesWhatTheReaderDoes(t *testing.T) {
	for _, text := range []string{
		head + "sedes: 1",
		head + "k: 0",
		head + "k: []",
		head + "k: 1.5",
		head + "k: {from: 1}",
		head + "rule: mine",
		head + "expect: {verdict: good}",
		head + "expect: {chi2: {least: 1}}",
		head + "exclude: {lenth: 1}",
		"test: wlak\ngenerators: GGL",
		"test: nblock\ngenerators: GGL\nparams: {density: 10}",
		"test: nblock\ngenerators: GGL\nmatrix: [{params: {density: 10}}]",
		"test: nblock\ngenerators: GGL\nprofiles: {quick: {params: {density: 10}}}",
		head + "matrix: [{test: nblock, params: {density: 10}}]",
		"test: walk\ngenerators: {type: gfsr}",
		"test: walk\ngenerators: {type: gfsr, lags: [5, 2], m: 7}",
		"test: walk\ngenerators: {use: GGL, lags: [5, 2]}",
		"test: walk\ngenerators: {use: GGL, filter: top}",
	} {
		if _, err := parse(text, ""); err == nil || validate(t, text) == nil {
			t.Errorf("the reader (%v) or the schema takes:\n%s", err, text)
		}
	}
}
