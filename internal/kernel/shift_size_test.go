package kernel

import "testing"

func TestRegisterBytesIsTheSizeOfTheRing(t *testing.T) {
	for _, lags := range [][]int{{31, 3}, {250, 103}, {9689, 471, 314, 157}, {20000, 1}, {132049, 33912}} {
		if got, want := RegisterBytes(lags), 4*int64(len(NewRegister(lags, nil).ring)); got != want {
			t.Errorf("%v: got %d, want %d", lags, got, want)
		}
	}
}
