package param

import (
	"fmt"
	"strings"
)

// Format writes values out as name(key=value, …), in the order of decls.
// Defaults are left out, so that declaring a new parameter changes no
// definition in a stored table.
func Format(name string, decls []Decl, v Values) string {
	var parts []string
	for _, d := range decls {
		if !v.Has(d.Name) {
			continue
		}
		if text := formatValue(d.Kind, v[d.Name]); d.Default == nil || text != formatValue(d.Kind, d.Default) {
			parts = append(parts, d.Name+"="+text)
		}
	}
	if len(parts) == 0 {
		return name
	}
	return name + "(" + strings.Join(parts, ", ") + ")"
}

func formatValue(kind Kind, value any) string {
	text := fmt.Sprint(value)
	if kind == Ints || kind == Bigs {
		return strings.ReplaceAll(text, " ", ",")
	}
	return text
}
