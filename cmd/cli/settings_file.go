package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"gopkg.in/yaml.v3"

	"github.com/rnglab/rnglab/internal/suggest"
)

const settingsFile = "rnglab.yaml"

// readSettingsFile returns a viper that holds the file's settings, if there is one.
func readSettingsFile() (*viper.Viper, error) {
	v := viper.NewWithOptions(viper.WithDecoderRegistry(asTyped{}))
	v.SetConfigFile(settingsFile)
	err := v.ReadInConfig()
	if parsing, ok := errors.AsType[viper.ConfigParseError](err); ok {
		err = parsing.Unwrap()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s %w", settingsFile, err)
	}
	return v, nil
}

// asTyped gives viper each value as its text, or a list of them. YAML's own guesses make 83 of 0123.
type asTyped struct{}

func (d asTyped) Decoder(string) (viper.Decoder, error) { return d, nil }

func (asTyped) Decode(text []byte, into map[string]any) error {
	var nodes map[string]yaml.Node
	if err := yaml.Unmarshal(text, &nodes); err != nil {
		return fmt.Errorf("must have lines such as `out: results`: %w", err)
	}
	known := flagNames(settingFlags())
	for _, key := range slices.Sorted(maps.Keys(nodes)) {
		name, n := strings.ToLower(key), nodes[key]
		if !slices.Contains(known, name) {
			return fmt.Errorf("is for settings, and %q is none; %s", key, suggest.Hint(name, known))
		} else if _, twice := into[name]; twice {
			return fmt.Errorf("sets %s twice", name)
		}
		var err error
		if into[name], err = typedValue(name, resolved(&n)); err != nil {
			return err
		}
	}
	return nil
}

// typedValue returns a string, a []string, or nil for no value.
func typedValue(name string, n *yaml.Node) (any, error) {
	if n.ShortTag() == "!!null" && (name != "out" || n.Value != "~") { // where the home folder makes sense
		return nil, nil
	}
	items := []*yaml.Node{n}
	if n.Kind == yaml.SequenceNode {
		items = n.Content
	}
	texts := []string{}
	for _, item := range items {
		if item = resolved(item); item.Kind != yaml.ScalarNode {
			return nil, fmt.Errorf("has no plain value for %s in line %d; one with a colon or a bracket needs quotes", name, item.Line)
		}
		texts = append(texts, item.Value)
	}
	if n.Kind == yaml.SequenceNode {
		return texts, nil
	}
	return texts[0], nil
}

func resolved(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}
