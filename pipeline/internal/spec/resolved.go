package spec

// resolved writes the spec out as it was run, for the manifest: the profile
// applied, ranges expanded and defaults filled in.
func resolved(e *Experiment, blocks []*block) map[string]any {
	var matrix []any
	for _, b := range blocks {
		params := map[string]any{}
		for _, a := range b.axes {
			params[a.name] = valuesOf(a.values)
			if len(a.values) == 1 {
				params[a.name] = a.values[0].value
			}
		}
		block := map[string]any{
			"test": b.test.Name, "generators": definitions(b.generators), "k": valuesOf(b.k),
			"seeds": valuesOf(b.seeds), "params": params, "rule": b.rule, "alpha": b.alpha,
		}
		if len(b.references) > 0 {
			block["reference"] = definitions(b.references)
		}
		if b.injections[0].value.Bit != 0 {
			var bits, periods []int64
			for _, inject := range b.injections {
				bits, periods = append(bits, inject.value.Bit), append(periods, inject.value.Period)
			}
			block["inject"] = map[string]any{"bit": sortedSet(bits), "period": sortedSet(periods)}
		}
		var exclude []any
		for _, selector := range b.exclude {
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

func definitions(list []placed[*Generator]) []any {
	var written []any
	for _, g := range list {
		written = append(written, map[string]string{"name": g.value.Name, "definition": g.value.Definition})
	}
	return written
}
