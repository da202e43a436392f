package specfile

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/catalog"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
	"github.com/rnglab/rnglab/tests/stattest"
	"github.com/rnglab/rnglab/tests/table"
)

// JSONSchema describes a spec to editors, in draft 7, which they all read. It
// knows keys, names and bounds. What needs a whole spec is left to Parse.
func JSONSchema(c *catalog.Catalog) []byte {
	definitions := object{
		"range":          rangeSchema(),
		"generator":      generatorSchema(c),
		"generator-name": generatorNameSchema(c),
		"filter":         filterSchema(c),
		"selector":       selectorSchema(c),
		"want":           wantSchema(),
		"expectation":    expectationSchema(c),
		"block":          layerSchema(c, blockKeys),
		"profile":        layerSchema(c, profileKeys),
	}
	var byTest []object
	for _, t := range c.Tests {
		params := object{}
		for _, d := range t.Params {
			params[d.Name] = axisSchema(d)
		}
		definitions["params-"+t.Name] = closed(params)
		byTest = append(byTest, paramsOfTest(t))
	}
	definitions["params-by-test"] = object{"allOf": byTest}
	root := layerSchema(c, specKeys)
	root["$schema"], root["title"], root["definitions"] = "http://json-schema.org/draft-07/schema#", "rnglab spec", definitions
	text, err := json.MarshalIndent(root, "", " ")
	if err != nil {
		panic(err) // it holds only maps, slices, text and numbers
	}
	return append(text, '\n')
}

// layerSchema describes the top level, a matrix block or a profile.
func layerSchema(c *catalog.Catalog, keys []string) object {
	var testNames []word
	params := object{}
	for _, t := range c.Tests {
		testNames = append(testNames, word{t.Name, t.Help})
		for _, d := range t.Params {
			params[d.Name] = object{}
		}
	}
	inject := closed(object{
		"bit":    axisSchema(matrix.InjectBit),
		"period": axisSchema(matrix.InjectPeriod),
	})
	count := closed(object{"count": valueSchema(seedCountDecl)})
	all := object{
		"version":     help("the version of the spec format", object{"const": matrix.Version}),
		"name":        help("the output folder; by default the file's name", scalar()),
		"description": help("what the experiment asks, for its report", scalar()),
		"cite":        help("the work that its expectations come from, for its report", scalar()),
		"story":       help("its place in index.html", storySchema()),
		"test":        help("the statistical test", wordSchema(testNames...)),
		"generators":  help("names or definitions of the generators to test", oneOrMore(ref("generator"))),
		"k":           axisSchema(matrix.K),
		"seeds":       help("a list, or {count: N} for fixed, well-mixed ones", anyOf(axisSchema(matrix.Seeds), count)),
		"params":      help("the test's parameters; a list or a range is an axis", closed(params)),
		"inject":      help("plants a defect: sets one bit of every period-th number", anyOf(inject, object{"const": spec.None})),
		"reference":   help("the generators that others are compared with", anyNumber(ref("generator"))),
		"exclude":     help("runs to leave out", anyNumber(ref("selector"))),
		"rule": help("how runs become verdicts", wordSchema(
			word{spec.Calibrated, "Holm's correction over all of a generator's p-values; the default"},
			word{spec.Thesis, "each test's own rule, which raises more false alarms"})),
		"alpha":    help("the calibrated rule's level", object{"type": []string{"number", "string"}, "exclusiveMinimum": 0, "exclusiveMaximum": 1, "default": matrix.DefaultAlpha}),
		"matrix":   help("blocks that each override the top-level keys", oneOrMore(ref("block"))),
		"profiles": help("named overrides, chosen with --profile", object{"type": "object", "additionalProperties": ref("profile")}),
		"expect":   help("what should come out", anyNumber(ref("expectation"))),
		"skip":     help("quantities whose expectations this profile has no power for", anyNumber(quantityNames(c))),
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

func selectorSchema(c *catalog.Catalog) object {
	keys := object{
		"generator": help("the generator's name", oneOrMore(ref("generator-name"))),
		"test":      help("the test's name", oneOrMore(scalar())),
	}
	numbers := []param.Decl{matrix.K, {Name: "seed"}, {Name: "bit"}, {Name: "inject_bit"}, {Name: "inject_period"}}
	for _, t := range c.Tests {
		for _, d := range t.Params {
			if d.Kind == param.Choice || d.Kind == param.Real {
				keys[d.Name] = help(d.Help, oneOrMore(scalar()))
			} else if d.Name != stattest.Bits.Name {
				numbers = append(numbers, d)
			}
		}
	}
	for _, d := range numbers {
		keys[d.Name] = anyOf(axisSchema(param.Decl{}), object{"const": spec.None})
	}
	s := closed(keys)
	s["patternProperties"] = object{"^" + regexp.QuoteMeta(spec.OfGenerator): help("values on one of a generator's axes", object{})}
	return s
}

func wantSchema() object {
	number := func(text string) object { return help(text, object{"type": []string{"number", "string"}}) }
	value, deviation := number("the value"), number("the standard error of value, as published")
	figure := anyOf(number("a figure; 1.447(5) has an error in its last digits"), closed(object{"value": value, "error": deviation}, "value", "error"))
	return anyOf(object{"type": []string{"number", "string", "null"}}, closed(object{
		"value":  value,
		"error":  deviation,
		"within": number("how far from value it may lie"),
		"min":    number("the least"),
		"max":    number("the most"),
		"about":  help("random figures, to be met within sampling error", oneOrMore(oneOrMore(figure))),
		"along":  help("the key of where whose values the figures follow; about may then hold a list for each run", scalar()),
		"above":  help("the rows whose mean this mean must exceed", ref("selector")),
	}))
}

// quantitySchemas describes what an expectation can say of each column.
func quantitySchemas(c *catalog.Catalog) object {
	columns, _ := vocabulary{tests: c.Tests}.quantities()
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

func quantityNames(c *catalog.Catalog) object {
	_, names := vocabulary{tests: c.Tests}.quantities()
	return object{"enum": names}
}

func expectationSchema(c *catalog.Catalog) object {
	keys, ours := quantitySchemas(c), quantitySchemas(c)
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
	s := closed(object{"from": end("the first value"), "to": end("the last, which is included"), "step": valueSchema(matrix.Step)}, "from", "to")
	return help(fmt.Sprintf("a range of at most %d values", matrix.MostRuns), s)
}
