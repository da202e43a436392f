package spec

import (
	"encoding/json"
	"fmt"
	"maps"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/stattest"
	"github.com/rnglab/rnglab/internal/table"
	"github.com/rnglab/rnglab/tests"
)

// JSONSchema describes a spec to editors, in draft 7, which they all read. It
// knows keys, names and bounds. What needs a whole spec is left to Parse.
func JSONSchema() []byte {
	definitions := object{
		"range":          rangeSchema(),
		"generator":      generatorSchema(),
		"generator-name": generatorNameSchema(),
		"filter":         filterSchema(),
		"selector":       selectorSchema(),
		"want":           wantSchema(),
		"expectation":    expectationSchema(),
		"block":          layerSchema(blockKeys),
		"profile":        layerSchema(profileKeys),
	}
	var byTest []object
	for _, t := range tests.All() {
		params := object{}
		for _, d := range t.Params {
			params[d.Name] = axisSchema(d)
		}
		definitions["params-"+t.Name] = closed(params)
		byTest = append(byTest, paramsOfTest(t))
	}
	definitions["params-by-test"] = object{"allOf": byTest}
	root := layerSchema(specKeys)
	root["$schema"], root["title"], root["definitions"] = "http://json-schema.org/draft-07/schema#", "rnglab spec", definitions
	text, err := json.MarshalIndent(root, "", " ")
	if err != nil {
		panic(err) // it holds only maps, slices, text and numbers
	}
	return append(text, '\n')
}

// layerSchema describes the top level, a matrix block or a profile.
func layerSchema(keys []string) object {
	var testNames []word
	params := object{}
	for _, t := range tests.All() {
		testNames = append(testNames, word{t.Name, t.Help})
		for _, d := range t.Params {
			params[d.Name] = object{}
		}
	}
	inject := closed(object{
		"bit":    axisSchema(injectBitDecl),
		"period": axisSchema(injectPeriodDecl),
	})
	count := closed(object{"count": valueSchema(seedCountDecl)})
	all := object{
		"version":     help("the version of the spec format", object{"const": Version}),
		"name":        help("the output folder; by default the file's name", scalar()),
		"description": help("what the experiment asks, for its report", scalar()),
		"test":        help("the statistical test", wordSchema(testNames...)),
		"generators":  help("names or definitions of the generators to test", oneOrMore(ref("generator"))),
		"k":           axisSchema(kDecl),
		"seeds":       help("a list, or {count: N} for fixed, well-mixed ones", anyOf(axisSchema(seedDecl), count)),
		"params":      help("the test's parameters; a list or a range is an axis", closed(params)),
		"inject":      help("plants a defect: sets one bit of every period-th number", anyOf(inject, object{"const": None})),
		"reference":   help("the generators that others are compared with", anyNumber(ref("generator"))),
		"exclude":     help("runs to leave out", anyNumber(ref("selector"))),
		"rule": help("how runs become verdicts", wordSchema(
			word{Calibrated, "Holm's correction over all of a generator's p-values; the default"},
			word{Thesis, "each test's own rule, which raises more false alarms"})),
		"alpha":    help("the calibrated rule's level", object{"type": []string{"number", "string"}, "exclusiveMinimum": 0, "exclusiveMaximum": 1, "default": defaultAlpha}),
		"matrix":   help("blocks that each override the top-level keys", oneOrMore(ref("block"))),
		"profiles": help("named overrides, chosen with --profile", object{"type": "object", "additionalProperties": ref("profile")}),
		"expect":   help("what should come out", anyNumber(ref("expectation"))),
		"skip":     help("quantities whose expectations this profile has no power for", anyNumber(quantityNames())),
	}
	own := object{}
	for _, key := range keys {
		own[key] = all[key]
	}
	s := closed(own)
	s["allOf"] = []object{ref("params-by-test")}
	return s
}

// paramsOfTest narrows params to those of t, in a layer that names it and in
// the blocks and profiles that inherit it.
func paramsOfTest(t *stattest.Test) object {
	has := func(key string) object { return object{"type": "object", "required": []string{key}} }
	params := object{"properties": object{"params": ref("params-" + t.Name)}}
	return object{
		"if": object{"required": []string{"test"}, "properties": object{
			"test":   object{"pattern": anyCase(t.Name)},
			"matrix": object{"not": has("test"), "items": object{"not": has("test")}},
		}},
		"then": object{"properties": object{
			"params":   ref("params-" + t.Name),
			"matrix":   object{"items": params},
			"profiles": object{"additionalProperties": object{"if": object{"not": anyOf(has("test"), has("matrix"))}, "then": params}},
		}},
	}
}

func selectorSchema() object {
	keys := object{
		"generator": help("the generator's name", oneOrMore(ref("generator-name"))),
		"test":      help("the test's name", oneOrMore(scalar())),
	}
	numbers := []param.Decl{kDecl, {Name: "seed"}, {Name: "bit"}, {Name: "inject_bit"}, {Name: "inject_period"}}
	for _, t := range tests.All() {
		for _, d := range t.Params {
			if d.Kind == param.Choice {
				keys[d.Name] = help(d.Help, oneOrMore(scalar()))
			} else if d.Name != stattest.Bits.Name {
				numbers = append(numbers, d)
			}
		}
	}
	for _, d := range numbers {
		keys[d.Name] = anyOf(axisSchema(param.Decl{}), object{"const": None})
	}
	return closed(keys)
}

func wantSchema() object {
	number := func(text string) object { return help(text, object{"type": []string{"number", "string"}}) }
	return anyOf(object{"type": []string{"number", "string", "null"}}, closed(object{
		"value":  number("the value"),
		"within": number("how far from value it may lie"),
		"min":    number("the least"),
		"max":    number("the most"),
		"about":  help("random figures, to be met within sampling error", oneOrMore(oneOrMore(number("a figure")))),
		"along":  help("the key of where whose values the figures follow; about may then hold a list for each run", scalar()),
		"above":  help("the rows whose mean this mean must exceed", ref("selector")),
	}))
}

// quantitySchemas describes what an expectation can say of each column.
func quantitySchemas() object {
	columns, _ := vocabulary{tests: tests.All()}.quantities()
	wants := object{}
	for name, c := range columns {
		want := ref("want")
		switch {
		case c.Type == table.Bool:
			want = object{"type": "boolean"}
		case isVerdict(c):
			want = wordSchema(word{name: "pass"}, word{name: "fail"})
		}
		wants[name] = help(c.Help, want)
	}
	return wants
}

func quantityNames() object {
	_, names := vocabulary{tests: tests.All()}.quantities()
	return object{"enum": names}
}

func expectationSchema() object {
	keys, ours := quantitySchemas(), quantitySchemas()
	ours["because"] = help("the cause of the disagreement", scalar())
	maps.Copy(keys, object{
		"where":   help("the rows that it speaks of; by default all", ref("selector")),
		"says":    help("the claim in plain words, for the report", scalar()),
		"differs": help("what we get instead, which is then what is checked, and why", closed(ours, "because")),
		"skip_in": help("profiles that have no power for it", anyNumber(scalar())),
	})
	return closed(keys)
}

func rangeSchema() object {
	end := func(text string) object { return valueSchema(param.Decl{Help: text}) }
	s := closed(object{"from": end("the first value"), "to": end("the last, which is included"), "step": valueSchema(stepDecl)}, "from", "to")
	return help(fmt.Sprintf("a range of at most %d values", mostRuns), s)
}
