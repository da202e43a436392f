package rnglab_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rnglab/rnglab"
)

func TestMistakesAreNamed(t *testing.T) {
	sound := rand.NewPCG(1, 2)
	for want, c := range map[string]struct {
		source rand.Source
		test   string
		params rnglab.Params
	}{
		`did you mean "walk"`:   {sound, "wakl", nil},
		`did you mean "length"`: {sound, "walk", rnglab.Params{"lenght": 5}},
		"gives no verdict":      {sound, "pairs", nil},
		"more than 32 bits":     {rnglab.Bits(sound, 32), "walk", nil},
	} {
		_, err := rnglab.Test(t.Context(), c.source, c.test, c.params)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ":1:") {
			t.Errorf("the error %v does not say %q, or points into a spec", err, want)
		}
	}
	if _, err := rnglab.Battery(t.Context(), sound, 4); err == nil {
		t.Error("there is no fifth level")
	}
}

func TestBatteryStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := rnglab.Battery(ctx, rand.NewPCG(1, 2), rnglab.Deep); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
