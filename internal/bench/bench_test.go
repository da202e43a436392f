package bench

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rnglab/rnglab/generators"
	"github.com/rnglab/rnglab/tests"
)

func TestEveryFamilyHasASubject(t *testing.T) {
	for _, family := range generators.Families() {
		has := slices.ContainsFunc(Subjects, func(s Subject) bool { return strings.Fields(s.Label)[0] == family.Type })
		if outside := family.Type == "file" || family.Type == "command"; has == outside {
			t.Errorf("%s has a subject: %v", family.Type, has)
		}
	}
}

func TestEverySubjectHasACost(t *testing.T) {
	for _, subject := range Subjects {
		if cost, err := Cost(t.Context(), tests.All()[0], subject); err != nil || !(cost > 0) || math.IsInf(cost, 0) {
			t.Errorf("%s: %v ns, %v", subject.Label, cost, err)
		}
	}
}
