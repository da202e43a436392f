package numfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rnglab/rnglab/generators/stream"
)

func fractionsOf(count int, of func(u float64) float64) (values []float64) {
	for _, x := range draw(stream.Bits(53), count) {
		values = append(values, of(float64(x)/(1<<53)))
	}
	return values
}

// saved writes reals in a binary format, or as text with a verb.
func saved(how string, values []float64) (data []byte, layout Layout) {
	for _, v := range values {
		switch how {
		case "f64le":
			data, layout.Format = binary.LittleEndian.AppendUint64(data, math.Float64bits(v)), how
		case "f32le":
			data, layout.Format = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(v))), how
		default:
			data = fmt.Appendf(data, how+"\n", v)
		}
	}
	return data, layout
}

// settled reads data as a file is: once to count it, and then with the layout that was found.
func settled(t *testing.T, data []byte, layout Layout) (*Reader, []uint64) {
	t.Helper()
	r, _, err := count(data, layout)
	if err != nil {
		t.Fatal(err)
	}
	again, numbers, err := readAll(bytes.NewReader(data), r.Layout)
	if err != nil || again.Range != r.Range || !slices.Equal(again.Settings, r.Settings) || !slices.Equal(again.Found, r.Found) {
		t.Fatalf("it is first %+v, and then %+v (%v)", r.Survey, again, err)
	}
	return r, numbers
}

func TestRealsAreReadOnTheirGrid(t *testing.T) {
	for _, c := range []struct {
		m         uint64
		count     int
		low, step float64
		how       []string
	}{
		{65536, 20_000, 0, 1.0 / 65535, []string{"%v", "%.6f", "%.5f", "%g", "f64le", "f32le"}},
		{32768, 20_000, 0, 1.0 / 32768, []string{"%.6f"}},
		{256, 20_000, 0, 1.0 / 255, []string{"%.4f", "f32le"}},
		{256, 20_000, 1.0 / 512, 1.0 / 256, []string{"f64le"}},
		{6075, 20_000, 0, 1.0 / 6075, []string{"%.7f", "f64le"}},
		{6, 20_000, 0, 1.0 / 6, []string{"%.6f"}},
		{1001, 200_000, 0, 0.001, []string{"%.3f", "f64le"}}, // only many tell it from rounding
		{10000, 20_000, 0, 0.0001, []string{"%.6f", "%.18e", "f64le", "f32le"}},
		{65536, 20_000, -1, 1.0 / 32768, []string{"%.8f", "f32le"}},
	} {
		want := draw(stream.Range{Max: c.m - 1}, c.count)
		var values []float64
		for _, x := range want {
			values = append(values, c.low+float64(x)*c.step)
		}
		for _, how := range c.how {
			data, layout := saved(how, values)
			if r, got := settled(t, data, layout); r.Range.Max != c.m-1 || !slices.Equal(got, want) {
				t.Errorf("%d points as %s: %+v", c.m, how, r.Survey)
			}
		}
	}
}

// A perfectly even sweep shows any cell that rounding gives half a share too much or too little.
func TestRoundedRealsAreReadEvenly(t *testing.T) {
	const count = 400_000
	for _, c := range []struct {
		how       string
		low, high float64
		steps     float64 // that it is rounded to before it is saved
		m         int
	}{
		{"%.2f", 0, 1, 1e9, 100}, {"%.2g", 0, 1, 1e9, 100}, {"%.3g", 0, 1, 1e9, 1000}, {"f64le", 0, 1, 100, 100}, {"f32le", 0, 1, 20, 20},
		{"f64le", 0, 1, 256, 256}, {"%.2f", -1, 1, 1e9, 200}, {"%.2g", -1, 1, 1e9, 200}, {"%.1f", 0, 100, 1e9, 1000},
	} {
		var values []float64
		for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(count) {
			values = append(values, c.low+(c.high-c.low)*math.Round((float64(i)+0.5)/count*c.steps)/c.steps)
		}
		data, layout := saved(c.how, values)
		r, numbers := settled(t, data, layout)
		counts := make([]int, r.Range.Max+1)
		for _, x := range numbers {
			counts[x]++
		}
		// Where significant digits gain a decimal, a twentieth of a share moves.
		if share := count / c.m; len(counts) != c.m || slices.Max(counts)-slices.Min(counts) > share/8 {
			t.Errorf("%+v: %d cells hold from %d to %d", c, len(counts), slices.Min(counts), slices.Max(counts))
		}
	}
}

func TestAFineGridLimitsTheBits(t *testing.T) {
	for steps, want := range map[uint64]int{1<<31 - 1: 26, 1e9: 25, 4294967088: 27} {
		var values []float64
		for _, x := range draw(stream.Range{Max: steps - 1}, sampleSize) {
			values = append(values, float64(x)*(1/float64(steps)))
		}
		data, layout := saved("f64le", values)
		if r, _ := settled(t, data, layout); r.Range != stream.Bits(53) || r.RealBits != want {
			t.Errorf("%d steps: %+v", steps, r.Survey)
		}
	}
}

func TestDigitsThatGetFewerLimitTheBits(t *testing.T) {
	values := fractionsOf(25_000, func(u float64) float64 { return u })
	long, _ := saved("%v", values[:20_000])
	short, _ := saved("%.6f", values[20_000:])
	r, _ := settled(t, append(long, short...), Layout{})
	if expectWords(t, fmt.Sprint(r.Notes), "only 6 decimals", "--modulus 10^6"); r.RealBits != 16 {
		t.Errorf("%+v", r.Survey)
	}
}

func TestIntegersInARange(t *testing.T) {
	for _, c := range []struct {
		low, high int64
		plain     bool
	}{{1, 6, true}, {1, 100, true}, {-1, 1, true}, {-100, 100, true}, {-1e6, 1e6, true}, {3, 18, false}, {1, 255, false}, {-50, 49, false}} {
		want, span := draw(stream.Range{Max: uint64(c.high - c.low)}, sampleSize), spanOf(c.low, c.high)
		var words []byte
		var values []float64
		for _, x := range want {
			words, values = binary.LittleEndian.AppendUint32(words, uint32(int64(x)+c.low)), append(values, float64(int64(x)+c.low))
		}
		text, _ := saved("%.0f", values)
		floats, _ := saved("f64le", values)
		for format, data := range map[string][]byte{Text: text, "u32le": words, "f64le": floats} {
			expectNumbers(t, data, Layout{Format: format, Span: span}, want)
			expectRefusal(t, data, Layout{Format: format, Span: spanOf(c.low+(c.high-c.low+1)/2, c.high+1)}, "outside")
			if r, got := settled(t, data, Layout{Format: format}); !c.plain {
				expectWords(t, r.Doubt, "--range "+string(span))
			} else if expectWords(t, fmt.Sprint(r.Notes), "--range "+string(span)); !slices.Equal(got, want) || r.Doubt != "" {
				t.Errorf("%s as %s: %+v", span, format, r.Survey)
			}
		}
	}
	expectRefusal(t, []byte("1 2 3"), Layout{Span: "1..6", Range: stream.Bits(3)}, "has 6 integers")
}

func TestSignedValuesInAWiderType(t *testing.T) {
	for _, width := range []int{8, 16, 24, 32} {
		want := draw(stream.Bits(width), sampleSize)
		var data []byte
		for _, x := range want {
			data = binary.LittleEndian.AppendUint64(data, x-1<<(width-1))
		}
		expectNumbers(t, data, Layout{Format: "u64le"}, want)
		expectNumbers(t, npy(1, "{'descr': '<i8', 'shape': (16384,)}", data), Layout{Range: stream.Bits(width)}, want)
	}
}

func TestNoRangeIsGuessedForADefect(t *testing.T) {
	for name, spoil := range map[string]func(uint64) uint64{
		"a top bit stuck at 1": func(x uint64) uint64 { return x | 1<<31 },
		"two top bits tied":    func(x uint64) uint64 { return uint64(uint32(int32(x) >> 1)) },
	} {
		numbers, _ := someWords(t, 5000)
		for i, x := range numbers {
			numbers[i] = spoil(x)
		}
		if r := expectNumbers(t, encode(t, "u32le", stream.Bits(32), numbers), u32, numbers); r.Range != stream.Bits(32) {
			t.Errorf("%s: %+v", name, r.Survey)
		}
	}
	half, _ := saved("%v", fractionsOf(5000, func(u float64) float64 { return u / 2 }))
	if r, numbers := settled(t, half, Layout{}); r.Span != "" || slices.Max(numbers) > r.Range.Max/2 {
		t.Errorf("reals under one half: %+v", r.Survey)
	}
	over, _ := saved("%v", fractionsOf(5000, func(u float64) float64 { return 1.1 * u }))
	expectRefusal(t, over, Layout{}, "--range 0..1.1")
}

func TestRealsInARange(t *testing.T) {
	want := draw(stream.Bits(53), 5000)
	for span, plain := range map[Span]bool{"-1..1": true, "0..100": true, "-0.5..0.5": true, "0..6.283185307179586": true, "5..15": false} {
		low, high := span.reals()
		data, layout := saved("%v", fractionsOf(5000, func(u float64) float64 { return low + (high-low)*u }))
		if !plain {
			expectRefusal(t, data, layout, "--range "+string(span))
			layout.Span = span
		}
		r, got := settled(t, data, layout)
		for i, x := range got {
			if r.Span != span || r.RealBits < 40 || math.Abs(float64(x)/r.Range.Float()-float64(want[i])/(1<<53)) > 0x1p-40 {
				t.Fatalf("%s: number %d is %d in %+v", span, i, x, r.Survey)
			}
		}
	}
}

func TestOnesThatRoundingDoesNotExplain(t *testing.T) {
	values := fractionsOf(50_000, func(u float64) float64 { return u })
	honest, _ := saved("%.3f", values)
	if r, _ := settled(t, honest, Layout{}); r.Notes != nil {
		t.Error(r.Notes)
	}
	for i := 9; i < len(values); i += 1000 {
		values[i] = 1
	}
	for how, want := range map[string]stream.Range{"%v": stream.Bits(53), "%.6f": sixDecimals, "f32le": stream.Bits(24)} {
		data, layout := saved(how, values)
		r, _ := settled(t, data, layout)
		if expectWords(t, fmt.Sprint(r.Notes), "1.0 occurs 50 times, where its digits allow none"); r.Range != want {
			t.Errorf("%s: %+v", how, r.Survey)
		}
	}
}

func TestVariatesAreMappedBack(t *testing.T) {
	for _, c := range []struct {
		Variates
		quantile func(float64) float64
		hint     string
	}{
		{Variates{Distribution: Normal}, distuv.UnitNormal.Quantile, "--distribution normal"},
		{Variates{Distribution: Exponential}, distuv.Exponential{Rate: 1}.Quantile, "--distribution exponential"},
		{Variates{Normal, 100, 15, true}, distuv.Normal{Mu: 100, Sigma: 15}.Quantile, "--distribution normal"},
	} {
		uniform, variates := fractionsOf(5000, func(u float64) float64 { return u }), fractionsOf(5000, c.quantile)
		for _, how := range []string{"%v", "%.4f", "%.6g", "f32le", "f64le"} {
			data, layout := saved(how, variates)
			expectRefusal(t, data, layout, c.hint)
			layout.Variates = c.Variates
			r, got := settled(t, data, layout)
			for i, x := range got {
				if r.RealBits < 13 || r.Doubt != "" || math.Abs(float64(x)/r.Range.Float()-uniform[i]) > math.Ldexp(1, -r.RealBits) {
					t.Fatalf("%+v as %s: number %d is %d in %+v", c.Variates, how, i, x, r.Survey)
				}
			}
			jumped, _ := NewReader(bytes.NewReader(data), r.Layout)
			stream.Skip(jumped.Source, 4000)
			later := make([]uint64, 10)
			if jumped.Fill(later); !slices.Equal(later, got[4000:4010]) {
				t.Errorf("%s: a jump changes the numbers", how)
			}
			if layout.Variates = (Variates{Distribution: c.Distribution}); c.Stated {
				r, _ = settled(t, data, layout)
				expectWords(t, r.Doubt, "--mean", "--sd")
			}
		}
	}
	tail := distuv.UnitNormal.CDF(-7)
	_, far := settled(t, []byte("-7.0 7.0"), Layout{Variates: Variates{Distribution: Normal}})
	if low, high := float64(far[0])/(1<<48), 1-float64(far[1])/(1<<48); math.Abs(low/tail-1) > 0.01 || math.Abs(high/tail-1) > 0.01 {
		t.Errorf("the tails are %g and %g", low, high)
	}
}

func TestCoarseVariatesAreEven(t *testing.T) {
	data, layout := saved("%.1f", fractionsOf(200_000, distuv.UnitNormal.Quantile))
	layout.Distribution = Normal
	_, numbers := settled(t, data, layout)
	var counts [1024]float64
	for _, x := range numbers {
		counts[x>>(variateWidth-10)]++
	}
	chi2, share := 0.0, float64(len(numbers))/1024
	for _, n := range counts {
		chi2 += (n - share) * (n - share) / share
	}
	if p := (distuv.ChiSquared{K: 1023}).Survival(chi2); p < 1e-6 {
		t.Errorf("χ² is %.0f", chi2)
	}
}

func FuzzScale(f *testing.F) {
	for _, of := range []func(float64) float64{distuv.UnitNormal.Quantile, func(u float64) float64 { return math.Round(u*20) / 20 }} {
		data, _ := saved("f32le", fractionsOf(120, of))
		f.Add(data, int8(-5), uint8(10))
	}
	f.Fuzz(func(t *testing.T, data []byte, low int8, size uint8) {
		for _, format := range []string{"f32le", "f64le", "u8"} {
			for _, layout := range []Layout{{}, {Span: spanOf(int64(low), int64(low)+int64(size)+1)}, {Variates: Variates{Distribution: Normal}}} {
				layout.Format = format
				checkAnyInput(t, data, layout)
			}
		}
	})
}
