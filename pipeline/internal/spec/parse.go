package spec

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/rnglab/rnglab/internal/param"
	"github.com/rnglab/rnglab/internal/suggest"
)

var (
	blockKeys   = []string{"test", "generators", "k", "seeds", "params", "inject", "reference", "exclude", "rule", "alpha"}
	profileKeys = slices.Concat(blockKeys, []string{"description", "matrix", "expect", "skip"})
	specKeys    = slices.Concat(blockKeys, []string{"version", "name", "description", "matrix", "expect", "profiles"})
)

// layer is the keys of the top level, of a matrix block or of a profile.
type layer struct {
	at     *node
	keys   map[string]*node
	params map[string]*node
	// misspelt is set if a key was refused: it may be the one that seems missing.
	misspelt bool
}

func (r *reader) layer(n *node, what string, known []string) layer {
	before := r.failures
	keys := r.fields(n, what, known...)
	return layer{at: n, keys: keys, misspelt: r.failures > before}
}

func newReader(source Source) *reader {
	return &reader{source: source, built: map[*node]*Generator{}, pending: map[*node]bool{}}
}

// Parse reads and expands a spec. Its error lists every mistake found.
func Parse(source Source) (*Experiment, error) {
	r := newReader(source)
	root := r.document(source.Text)
	if root == nil {
		return nil, r.err()
	}
	top := r.layer(root, "a spec", specKeys)
	if n := top.keys["version"]; n != nil {
		if version, ok := r.integer(n, param.Decl{Name: "version", Min: 1}); ok && version > Version {
			r.mistakes = nil
			r.errorf(n, "the spec has format version %d, and this rnglab reads up to %d; upgrade rnglab", version, Version)
			return nil, r.err()
		}
	}
	e := &Experiment{Source: source, Name: r.name(top)}
	profiles, profileNames := r.profiles(top)
	profile, ok := profiles[source.Profile]
	if !ok {
		r.errorf(cmp.Or(top.keys["profiles"], root), "the spec has no profile %q; %s", source.Profile, suggest.Hint(source.Profile, profileNames))
	}
	if n := cmp.Or(profile.keys["description"], top.keys["description"]); n != nil && !isNull(n) {
		text, _ := r.text(n, "description")
		e.Description = strings.TrimSpace(text)
	}

	// Every profile is checked, so that a mistake does not wait for the day it is used.
	variants := map[string]*variant{}
	for _, name := range append([]string{""}, profileNames...) {
		variants[name] = r.variant(top, profiles[name], profileNames)
	}
	chosen := cmp.Or(variants[source.Profile], variants[""])
	m := r.expand(chosen.blocks)
	r.prepare(m, e)
	if m.whole && ok && (chosen == variants[""] || r.failures == 0) {
		r.attachExpectations(e, chosen, variants[""])
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	e.Resolved = resolved(e, chosen.blocks)
	return e, nil
}

// variant is a spec under one profile, or none.
type variant struct {
	blocks       []*block
	expectations []*Expectation
	ownExpect    bool // the profile replaces the spec's expectations
}

func (r *reader) variant(top, profile layer, profileNames []string) *variant {
	matrix := []layer{{at: top.at}}
	if n := cmp.Or(profile.keys["matrix"], top.keys["matrix"]); n != nil {
		matrix = nil
		for _, item := range r.list(n, "matrix") {
			matrix = append(matrix, r.layer(item, "a matrix block", blockKeys))
		}
	}
	r.defined = map[string]*node{}
	for _, l := range slices.Concat([]layer{top}, matrix, []layer{profile}) {
		r.define(l.keys["reference"])
		r.define(l.keys["generators"])
	}
	v := &variant{blocks: r.blocks(top, matrix, profile), ownExpect: profile.keys["expect"] != nil}
	words := r.vocabulary(v.blocks)
	for _, b := range v.blocks {
		before := r.failures
		for _, item := range r.optionalList(b.keys["exclude"], "exclude") {
			b.exclude = append(b.exclude, r.selector(item, "exclude", words))
		}
		b.sound = b.sound && r.failures == before
	}
	for _, item := range r.optionalList(cmp.Or(profile.keys["expect"], top.keys["expect"]), "expect") {
		v.expectations = append(v.expectations, r.expectation(item, words, profileNames))
	}
	r.skipQuantities(profile.keys["skip"], v.expectations, words)
	return v
}

// profiles returns the profiles by name, with an empty one under "".
func (r *reader) profiles(top layer) (map[string]layer, []string) {
	profiles := map[string]layer{"": {}}
	var names []string
	if n := top.keys["profiles"]; n != nil {
		for _, e := range r.entries(n, "profiles") {
			if cause := folderNameFault(e.key.Value); cause != "" {
				r.errorf(e.key, "the profile's name %.60q %s; it becomes part of a folder's name", e.key.Value, cause)
				continue
			}
			if len(names) == mostProfiles {
				r.errorf(e.key, "over the limit of %d profiles", mostProfiles)
				break
			}
			names = append(names, e.key.Value)
			profiles[e.key.Value] = r.layer(e.value, "a profile", profileKeys)
		}
	}
	return profiles, names
}

func (r *reader) name(top layer) string {
	base := filepath.Base(r.source.File)
	name, ok := strings.TrimSuffix(base, filepath.Ext(base)), true
	if n := top.keys["name"]; n != nil {
		name, ok = r.text(n, "name")
	}
	if cause := folderNameFault(name); ok && cause != "" {
		r.errorf(cmp.Or(top.keys["name"], top.at), "the name %.60q %s; name must be a plain folder name", name, cause)
	}
	return name
}

func folderNameFault(name string) string {
	switch {
	case strings.TrimSpace(name) == "":
		return "is empty"
	case len(name) > 100:
		return "is over 100 bytes long"
	case strings.HasPrefix(name, "."):
		return "starts with a dot"
	case strings.ContainsAny(name, `/\`) || !filepath.IsLocal(name):
		return "is a path"
	case strings.Contains(name, "@"):
		return "has an @, which marks a profile"
	case strings.ContainsFunc(name, unicode.IsControl):
		return "has a control character"
	case strings.EqualFold(name, "index.html") || strings.EqualFold(name, "manifest.json"):
		return "is that of a file in the output folder"
	}
	return ""
}

// ParseGenerator reads one generator: a name, or a definition as in a spec.
func ParseGenerator(source Source) (*Generator, error) {
	r := newReader(source)
	var g *Generator
	if root := r.document(source.Text); root != nil {
		g = r.generator(root)
	}
	return g, r.err()
}
