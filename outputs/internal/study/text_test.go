package study

import "testing"

func TestARangeOfBitsHasNoGap(t *testing.T) {
	s := Series{Axis: "bit"}
	for _, bit := range []int64{1, 2, 3, 4, 7, 8, 9, 10, 11} {
		s.Points = append(s.Points, Point{At: bit, Fails: bit != 9})
	}
	if got, want := new(Test).ranges(s, failing), "1–4, 7, 8, 10, 11"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAListCountsWhatItLeavesOut(t *testing.T) {
	if whole, cut := List([]string{"a", "b", "c"}, 2), List([]string{"a", "b", "c", "d"}, 2); whole != "a, b and c" || cut != "a, b and 2 more" {
		t.Errorf("got %s; %s", whole, cut)
	}
}
