package outputs

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
)

// Digest is the SHA-256 of tables, by folder and table.
type Digest struct {
	stored storedDigest
}

// storedDigest is OUT/manifest.json. It holds no times, so it changes in git
// only when a table does.
type storedDigest struct {
	header
	Results map[string]map[string]string `json:"results"`
}

func newDigest() storedDigest {
	return storedDigest{header{digestFormat, formatVersion}, map[string]map[string]string{}}
}

func (d storedDigest) add(m *manifest) {
	sums := map[string]string{}
	for _, t := range m.Tables {
		sums[t.Name] = t.SHA256
	}
	d.Results[m.result().Folder()] = sums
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

// Check says in words how the tables now in the given result folders differ
// from the digest's. Results that only the digest has are no difference.
func (d *Digest) Check(dirs ...string) (differences []string, err error) {
	for _, dir := range dirs {
		m, err := readManifest(dir)
		if err != nil {
			return nil, err
		}
		name := m.result().Folder()
		want, known := d.stored.Results[name]
		if !known {
			differences = append(differences, name+": the manifest has no such result")
			continue
		}
		missing := maps.Clone(want)
		for _, t := range m.Tables {
			sum, err := fileSum(filepath.Join(dir, t.Name+tableEnding))
			if errors.Is(err, fs.ErrNotExist) {
				continue
			} else if err != nil {
				return nil, err
			}
			delete(missing, t.Name)
			if wanted, listed := want[t.Name]; !listed {
				differences = append(differences, fmt.Sprintf("%s: table %s is not in the manifest", name, t.Name))
			} else if sum != wanted {
				differences = append(differences, fmt.Sprintf("%s: table %s differs (SHA-256 %.12s…, not %.12s…)", name, t.Name, sum, wanted))
			}
		}
		for _, table := range slices.Sorted(maps.Keys(missing)) {
			differences = append(differences, fmt.Sprintf("%s: table %s is missing", name, table))
		}
	}
	return differences, nil
}
