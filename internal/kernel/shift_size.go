package kernel

// RegisterBytes returns the size of the ring that NewRegister makes, which may be many times the longest lag.
func RegisterBytes(lags []int) int64 {
	longest, shortest := lags[0], lags[len(lags)-1]
	scale := 1
	for shortest*scale < Group || 2*longest*scale <= largeRing && (scale < cacheLine || shortest*scale < leastLag) {
		scale *= 2
	}
	return 4 * int64(wholeGroups(max(longest*scale, stretch))+Group)
}
