package specfile

import (
	"fmt"
	"maps"
	"regexp"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/pipeline/catalog"
)

// This file describes generators and single values in JSON Schema.

type object = map[string]any

func ref(name string) object         { return object{"$ref": "#/definitions/" + name} }
func anyOf(choices ...object) object { return object{"anyOf": choices} }
func scalar() object                 { return object{"type": []string{"string", "number", "boolean"}} }

func oneOrMore(item object) object {
	return anyOf(item, object{"type": "array", "items": item, "minItems": 1})
}

func anyNumber(item object) object { return anyOf(item, object{"type": "array", "items": item}) }

// closed describes a mapping that has no other keys than these.
func closed(properties object, required ...string) object {
	s := object{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		s["required"] = required
	}
	return s
}

func help(text string, s object) object {
	if text == "" {
		return s
	}
	if s["$ref"] != nil { // draft 7 ignores what stands beside one
		s = object{"allOf": []object{s}}
	}
	s = maps.Clone(s)
	s["description"] = text
	return s
}

type word struct{ name, help string }

// offered lists words for completion, each with its help.
func offered(words []word) []object {
	var choices []object
	for _, w := range words {
		choices = append(choices, help(w.help, object{"const": w.name}))
	}
	return choices
}

// wordSchema offers words as they are spelt, and takes them in any letter case.
func wordSchema(words ...word) object {
	var names []string
	for _, w := range words {
		names = append(names, w.name)
	}
	return anyOf(append(offered(words), object{"type": "string", "pattern": anyCase(names...)})...)
}

var letter = regexp.MustCompile(`[a-z]`)

// anyCase spells both cases out, since the patterns of JSON Schema take no flags.
func anyCase(names ...string) string {
	var patterns []string
	for _, name := range names {
		patterns = append(patterns, letter.ReplaceAllStringFunc(regexp.QuoteMeta(strings.ToLower(name)), func(c string) string {
			return "[" + c + strings.ToUpper(c) + "]"
		}))
	}
	return "^(" + strings.Join(patterns, "|") + ")$"
}

// valueSchema describes one value of a parameter.
func valueSchema(d param.Decl) object {
	// To YAML, 2^31-1 and 1_000 are text.
	integer := object{"type": []string{"integer", "string"}, "pattern": `^\s*[+-]?[0-9.]`, "minimum": d.Min}
	if d.Max != 0 {
		integer["maximum"] = d.Max
	}
	var s object
	switch d.Kind {
	case param.Int, param.Big:
		s = integer
	case param.Real:
		s = object{"type": []string{"number", "string"}}
	case param.Ints:
		s = oneOrMore(anyOf(integer, ref("range")))
	case param.Bigs:
		s = oneOrMore(integer)
	case param.Choice:
		var words []word
		for _, c := range d.Choices {
			words = append(words, word{name: c})
		}
		s = wordSchema(words...)
	case param.Path, param.Text:
		s = scalar()
	case param.Paths:
		s = oneOrMore(scalar())
	case param.Interval:
		ends := object{"type": "array", "items": object{"type": []string{"number", "string"}}, "minItems": 2, "maxItems": 2}
		s = anyOf(ends, object{"type": "string", "pattern": `\.\.`})
	case param.Command:
		s = oneOrMore(anyOf(scalar(), closed(object{"seed": object{"type": "null"}})))
	case param.Generator:
		s = ref("generator")
	}
	return help(helpWithDefault(d), s)
}

// axisSchema describes the values that a parameter takes in turn.
func axisSchema(d param.Decl) object {
	switch d.Kind {
	case param.Int:
		d.Kind = param.Ints
	case param.Choice, param.Real:
		return help(helpWithDefault(d), oneOrMore(valueSchema(d)))
	}
	return valueSchema(d)
}

// orEach describes a parameter of a family or a filter.
func orEach(d param.Decl) object {
	one := valueSchema(d)
	values := oneOrMore(one)
	switch d.Kind {
	case param.Path, param.Command:
		return one
	case param.Int, param.Big:
		values = oneOrMore(anyOf(one, ref("range")))
	case param.Ints, param.Bigs:
		values = object{"type": "array", "minItems": 1, "items": object{"allOf": []object{one, {"type": "array"}}}}
	}
	return help(helpWithDefault(d), anyOf(one, closed(object{each: help("the values to try in turn, a generator for each", values)}, each)))
}

func helpWithDefault(d param.Decl) string {
	if d.Default == nil {
		return d.Help
	}
	return fmt.Sprintf("%s (default %v)", d.Help, d.Default)
}

// generatorNameSchema offers the built-in names, and takes any, since a spec can define more.
func generatorNameSchema(c *catalog.Catalog) object {
	var words []word
	for _, named := range c.Generators {
		words = append(words, word{named.Name, named.Help})
	}
	return anyOf(append(offered(words), scalar())...)
}

func generatorSchema(c *catalog.Catalog) object {
	var types []word
	for _, f := range c.Families {
		types = append(types, word{f.Type, f.Help})
	}
	common := func() object {
		return object{
			"name":   help("what tables and the rest of the spec call it", scalar()),
			"type":   help("the family of generators", wordSchema(types...)),
			"filter": help("filters, applied in order", oneOrMore(ref("filter"))),
		}
	}
	untyped := common()
	untyped["use"] = help("the generator to start from", ref("generator"))
	cases := []object{{"if": object{"required": []string{"type"}}, "else": closed(untyped)}}
	for _, f := range c.Families {
		keys, needed := object{"name": true, "type": true, "filter": true}, []string(nil)
		for _, d := range f.Params {
			keys[d.Name] = orEach(d)
			if d.Required() {
				needed = append(needed, d.Name)
			}
		}
		cases = append(cases, object{
			"if":   object{"required": []string{"type"}, "properties": object{"type": object{"pattern": anyCase(f.Type)}}},
			"then": closed(keys, needed...),
		})
	}
	return anyOf(ref("generator-name"), object{"type": "object", "properties": common(), "allOf": cases})
}

func filterSchema(c *catalog.Catalog) object {
	var plain []word
	withArgument := object{}
	for _, f := range c.Filters {
		if f.Argument == nil {
			plain = append(plain, word{f.Name, f.Help})
		} else {
			withArgument[f.Name] = help(f.Help, orEach(*f.Argument))
		}
	}
	one := closed(withArgument)
	one["minProperties"], one["maxProperties"] = 1, 1
	return anyOf(wordSchema(plain...), one)
}
