package outputs_test

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/tests/table"
)

// firstRelease rewrites a manifest of r as the first release kept it.
func firstRelease(t *testing.T, r *table.Result) func(manifest string) string {
	changes, files := []string{`"values"`, `"unknown"`}, contents(t, save(t, t.TempDir(), r, outputs.Options{}))
	for _, each := range r.Tables {
		changes = append(changes, fmt.Sprintf("%x", sha256.Sum256([]byte(files[each.Name+".parquet"]))), outputs.FirstReleaseSum(each))
	}
	return strings.NewReplacer(changes...).Replace
}

// compare saves a result, keeps its manifest as edit leaves it, and compares it with the result after change.
func compare(t *testing.T, manifest string, edit func(string) string, change func(*table.Result)) (differences, notes string) {
	out, r := t.TempDir(), sweep(8, "R250")
	save(t, out, r, outputs.Options{})
	must(t, outputs.Index(out))
	write(t, out, "kept.json", "\uFEFF"+strings.ReplaceAll(edit(contents(t, out)[manifest]), "\n", "\r\n"))
	digest, err := outputs.LoadDigest(filepath.Join(out, "kept.json"))
	must(t, err)
	change(r)
	d, n, err := digest.Compare(save(t, out, r, outputs.Options{}))
	must(t, err)
	return strings.Join(d, "\n"), strings.Join(n, "\n")
}

func TestAManifestIsCheckedByValues(t *testing.T) {
	asItIs := func(text string) string { return text }
	elsewhere := strings.NewReplacer(`"arithmetic": "`, `"arithmetic": "not `).Replace
	firstRelease := firstRelease(t, sweep(8, "R250"))
	set := func(column string, value any) func(*table.Result) {
		return func(r *table.Result) { r.Tables[0].Rows[0][r.Tables[0].Index(column)] = value }
	}
	grow := func(r *table.Result) {
		runs := r.Tables[0]
		runs.Columns = slices.Insert(slices.Clone(runs.Columns), 3, table.Column{Name: "novel"})
		for i, row := range runs.Rows {
			runs.Rows[i] = slices.Insert(row, 3, any(int64(i)))
		}
		r.Tables = append(r.Tables, &table.Table{Name: "walk_novel", Columns: runs.Columns})
	}
	for name, c := range map[string]struct {
		edit              func(string) string
		change            func(*table.Result)
		differences, note string
	}{
		"nothing":                    {asItIs, func(*table.Result) {}, "", ""},
		"a real":                     {asItIs, set("chi2", 1e-9), "sweep: table walk differs in chi2", ""},
		"a real, elsewhere":          {elsewhere, set("chi2", 1e-9), "", "reals are not compared"},
		"an integer, elsewhere":      {elsewhere, set("q1", int64(0)), "sweep: table walk differs in q1", ""},
		"a verdict, elsewhere":       {elsewhere, set("rejected", true), "sweep: table walk differs in rejected", ""},
		"a lost table":               {asItIs, func(r *table.Result) { r.Tables = r.Tables[:3] }, "sweep: table walk_expectations is missing", ""},
		"additions":                  {asItIs, grow, "", "walk_novel is not in the manifest"},
		"additions, to the first":    {firstRelease, grow, "", "walk_novel is not in the manifest"},
		"an integer, with the first": {firstRelease, set("q1", int64(0)), "sweep: table walk differs,", ""},
	} {
		for _, manifest := range []string{"manifest.json", "sweep/manifest.json"} {
			differences, notes := compare(t, manifest, c.edit, c.change)
			if !strings.HasPrefix(differences, c.differences) || (differences == "") != (c.differences == "") || !strings.Contains(notes, c.note) || (notes == "") != (c.note == "") {
				t.Errorf("%s, in %s: %q; %q", name, manifest, differences, notes)
			}
		}
	}
}

func TestAFirstReleaseManifestKnowsOnlyThatAClaimWasMet(t *testing.T) {
	set := func(r *table.Result, status string, reason any) {
		x := r.Table("walk_expectations")
		x.Rows[0][x.Index("status")], x.Rows[0][x.Index("reason")] = status, reason
	}
	out, r := t.TempDir(), sweep(8, "R250")
	set(r, table.Agrees, nil)
	write(t, out, "kept.json", firstRelease(t, r)(contents(t, save(t, out, r, outputs.Options{}))["manifest.json"]))
	digest, err := outputs.LoadDigest(filepath.Join(out, "kept.json"))
	must(t, err)
	for status, want := range map[string]int{table.TooNoisy: 0, table.Unmet: 1} {
		set(r, status, "a cause")
		if differences, err := digest.Check(save(t, out, r, outputs.Options{})); err != nil || len(differences) != want {
			t.Errorf("%s: %q, %v", status, differences, err)
		}
	}
}
