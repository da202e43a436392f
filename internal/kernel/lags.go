package kernel

// LagGroup is how many lags AddLagged takes at a time.
const LagGroup = 32

// AddLagged adds series[i+span]·series[i+j] to sums[j], for each i in turn that
// has a series[i+span]. There must be one, and span must reach the last j.
// The additions are in a fixed order, so the sums do not depend on how a series is cut.
func AddLagged(sums *[LagGroup]float64, series []float64, span int) { addLagged(sums, series, span) }

var addLagged = addLaggedGo

func addLaggedGo(sums *[LagGroup]float64, series []float64, span int) {
	for j := 0; j < LagGroup; j += 8 {
		s := (*[8]float64)(sums[j:])
		s0, s1, s2, s3, s4, s5, s6, s7 := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for i, x := range series[span:] {
			y := (*[8]float64)(series[i+j : i+j+8])
			s0, s1, s2, s3 = s0+float64(x*y[0]), s1+float64(x*y[1]), s2+float64(x*y[2]), s3+float64(x*y[3])
			s4, s5, s6, s7 = s4+float64(x*y[4]), s5+float64(x*y[5]), s6+float64(x*y[6]), s7+float64(x*y[7])
		}
		*s = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}
