package outputs

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Digest says what the tables of some results held.
type Digest struct {
	stored storedDigest
}

// storedDigest is OUT/manifest.json. It holds no times, so it changes in git
// only when a table does.
type storedDigest struct {
	header
	Results map[string]map[string]string `json:"results"` // the SHA-256 of files, by folder and table
	Values  map[string]*values           `json:"values,omitempty"`
}

func newDigest() storedDigest {
	return storedDigest{header{digestFormat, formatVersion}, map[string]map[string]string{}, map[string]*values{}}
}

func (d storedDigest) add(m *manifest) {
	folder, sums := m.result().Folder(), map[string]string{}
	for _, t := range m.Tables {
		sums[t.Name] = t.SHA256
	}
	if d.Results[folder] = sums; m.Values != nil {
		d.Values[folder] = m.Values
	} else {
		delete(d.Values, folder)
	}
}

// LoadDigest reads the manifest.json of one result or of a whole output folder.
// Call it before Save, which may replace that very file.
func LoadDigest(path string) (*Digest, error) {
	d := newDigest()
	err := readJSON(path, digestFormat, &d)
	if errors.Is(err, errNotOurs) {
		var m manifest
		err = readJSON(path, resultFormat, &m)
		d.add(&m)
	}
	if err != nil {
		return nil, err
	}
	return &Digest{d}, nil
}

// Check is Compare without the notes.
func (d *Digest) Check(dirs ...string) (differences []string, err error) {
	differences, _, err = d.Compare(dirs...)
	return differences, err
}

// Compare says in words how the values now in the given result folders differ from
// the digest's. A result that only the digest has is no difference, nor is a table
// or a column that it lacks. Notes say what could not be compared.
func (d *Digest) Compare(dirs ...string) (differences, notes []string, err error) {
	for _, dir := range dirs {
		r, err := open(dir)
		if err != nil {
			return nil, nil, err
		}
		sums, known := d.stored.Results[r.Folder()]
		if !known {
			differences = append(differences, r.Folder()+": the manifest has no such result")
			continue
		}
		want, reals := d.stored.Values[r.Folder()], false
		for _, name := range slices.Sorted(maps.Keys(sums)) {
			t, how := r.Table(name), ""
			if t == nil {
				how = "is missing"
			} else if want != nil {
				columns, excused, err := want.differing(t)
				if err != nil {
					return nil, nil, err
				}
				if reals = reals || excused; columns != nil {
					how = "differs in " + strings.Join(columns, ", ")
				}
			} else if firstReleaseSum(t) != sums[name] {
				how = "differs, if only in the last digits of a real: the manifest has sums of whole files, and a new one can say where"
			}
			if how != "" {
				differences = append(differences, fmt.Sprintf("%s: table %s %s", r.Folder(), name, how))
			}
		}
		if reals {
			notes = append(notes, fmt.Sprintf("%s: its reals are not compared, since they differ between kinds of processor, here %s and there %s",
				r.Folder(), arithmetic(), want.Arithmetic))
		}
		for _, t := range r.Tables {
			if _, listed := sums[t.Name]; !listed {
				notes = append(notes, fmt.Sprintf("%s: table %s is not in the manifest", r.Folder(), t.Name))
			}
		}
	}
	return differences, notes, nil
}
