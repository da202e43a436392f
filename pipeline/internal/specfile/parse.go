// Package specfile reads and writes specs as YAML. It reports every mistake that it finds, each with its line.
package specfile

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/generators/param"
	"github.com/rnglab/rnglab/internal/suggest"
	"github.com/rnglab/rnglab/pipeline/internal/matrix"
	"github.com/rnglab/rnglab/pipeline/spec"
)

// The limits of a spec's text.
const (
	MostBytes    = 1 << 20
	mostNodes    = 1_000_000 // once aliases are expanded
	mostValues   = 5_000_000 // read in all, since each block and profile reads again what it inherits
	mostProfiles = 100
	mostErrors   = 50
)

var (
	blockKeys   = []string{"test", "generators", "k", "seeds", "params", "inject", "reference", "exclude", "rule", "alpha"}
	profileKeys = slices.Concat(blockKeys, []string{"description", "matrix", "expect", "skip"})
	specKeys    = slices.Concat(blockKeys, []string{"version", "name", "description", "cite", "story", "matrix", "expect", "profiles"})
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

func newReader(source spec.Source) *reader {
	r := &reader{source: source, places: map[matrix.Place]*node{}, read: map[*node]*spec.Definition{}, pending: map[*node]bool{}, named: map[string][]any{}}
	r.expander = &matrix.Expander{Source: source, Report: r.report}
	return r
}

// Parse reads and expands a spec. Its error lists every mistake found.
func Parse(source spec.Source) (*spec.Experiment, error) {
	r := newReader(source)
	root := r.document(source.Text)
	if root == nil {
		return nil, r.err()
	}
	top := r.layer(root, "a spec", specKeys)
	if n := top.keys["version"]; n != nil {
		if version, _ := r.one(n, param.Decl{Name: "version", Min: 1}).(int64); version > matrix.Version {
			r.mistakes = nil
			r.errorf(n, "the spec has format version %d, and this rnglab reads up to %d; upgrade rnglab", version, matrix.Version)
			return nil, r.err()
		}
	}
	s := &spec.Spec{Name: r.name(top), Cite: r.prose(top.keys["cite"], "cite"), Story: r.story(top.keys["story"]), Profile: source.Profile}
	profiles, profileNames := r.profiles(top)
	profile, ok := profiles[source.Profile]
	if !ok {
		r.errorf(cmp.Or(top.keys["profiles"], root), "the spec has no profile %q; %s", source.Profile, suggest.Hint(source.Profile, profileNames))
	}
	s.Description = r.prose(cmp.Or(profile.keys["description"], top.keys["description"]), "description")

	// Every profile is checked, so that a mistake does not wait for the day it is used.
	variants := map[string]*variant{}
	live, dry := r.expander, &matrix.Expander{Source: source, Report: r.report, Dry: true}
	for _, name := range append([]string{""}, profileNames...) {
		if r.expander = dry; name == source.Profile {
			r.expander = live
		}
		variants[name] = r.variant(top, profiles[name], profileNames)
	}
	if r.expander = live; !ok {
		r.expander = dry
	}
	chosen := cmp.Or(variants[source.Profile], variants[""])
	whole := ok && chosen.blocks != nil && (chosen == variants[""] || r.failures == 0)
	for _, b := range chosen.blocks {
		if whole = whole && b.sound && !b.misspelt; b.sound {
			s.Blocks = append(s.Blocks, b.Block)
		} else {
			r.checkSeedsAlone(b)
		}
	}
	if whole { // or a mistake has kept runs out, which claims would seem to lack
		chosen.expect(s, variants[""])
	}
	e := r.expander.Expand(s)
	if err := r.err(); err != nil {
		return nil, err
	}
	return e, nil
}

// variant is a spec under one profile, or none.
type variant struct {
	blocks       []*block
	expectations []*spec.Expectation
	ownExpect    bool // the profile replaces the spec's expectations
}

func (r *reader) variant(top, profile layer, profileNames []string) *variant {
	own := []layer{{at: top.at}}
	if n := cmp.Or(profile.keys["matrix"], top.keys["matrix"]); n != nil {
		own = nil
		for _, item := range r.list(n, "matrix") {
			own = append(own, r.layer(item, "a matrix block", blockKeys))
		}
	}
	r.defined = map[string]*node{}
	for _, l := range slices.Concat([]layer{top}, own, []layer{profile}) {
		r.define(l.keys["reference"])
		r.define(l.keys["generators"])
	}
	v := &variant{blocks: r.blocks(top, own, profile), ownExpect: profile.keys["expect"] != nil}
	words := r.vocabulary(v.blocks)
	for _, b := range v.blocks {
		before := r.failures
		for _, item := range r.optionalList(b.keys["exclude"], "exclude") {
			b.Exclude = append(b.Exclude, r.selector(item, "exclude", words))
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
			if cause := matrix.FolderNameFault(e.key.Value); cause != "" {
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
	if cause := matrix.FolderNameFault(name); ok && cause != "" {
		r.errorf(cmp.Or(top.keys["name"], top.at), "the name %.60q %s; name must be a plain folder name", name, cause)
	}
	return name
}

// ParseGenerator reads one generator: a name, or a definition as in a spec.
func ParseGenerator(source spec.Source) (*spec.Generator, error) {
	r := newReader(source)
	if root := r.document(source.Text); root != nil {
		if d := r.generator(root); d != nil && r.expander.Build(d) != nil {
			return r.expander.Build(d), r.err()
		}
	}
	return nil, r.err()
}
