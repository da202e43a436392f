package matrix

import "github.com/rnglab/rnglab/pipeline/spec"

// Version is the newest version of the spec format.
const Version = 1

// resolved writes the spec out as it was run, for the manifest: the profile
// applied, ranges expanded and defaults filled in.
func resolved(e *spec.Experiment, blocks []*block) map[string]any {
	var matrix []any
	for _, b := range blocks {
		params := map[string]any{}
		for _, a := range b.axes {
			params[a.name] = a.values
			if len(a.values) == 1 {
				params[a.name] = a.values[0]
			}
		}
		block := map[string]any{
			"test": b.test.Name, "generators": definitions(b.generators), "k": b.K,
			"seeds": b.Seeds, "params": params, "rule": b.Rule, "alpha": b.Alpha,
		}
		if len(b.references) > 0 {
			block["reference"] = definitions(b.references)
		}
		if b.InjectBits[0] != 0 {
			block["inject"] = map[string]any{"bit": b.InjectBits, "period": b.InjectPeriods}
		}
		var exclude []any
		for _, selector := range b.Exclude {
			conditions := map[string]any{}
			for _, c := range selector {
				conditions[c.Column] = c.Values
			}
			exclude = append(exclude, conditions)
		}
		if exclude != nil {
			block["exclude"] = exclude
		}
		matrix = append(matrix, block)
	}
	return map[string]any{"version": Version, "name": e.Name, "description": e.Description, "matrix": matrix}
}

func definitions(list []generator) []any {
	var written []any
	for _, g := range list {
		written = append(written, map[string]string{"name": g.Name, "definition": g.Definition})
	}
	return written
}
