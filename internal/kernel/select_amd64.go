//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var active = detect()

func detect() Level {
	switch x86 := cpu.X86; {
	case !x86.HasAVX2 || !x86.HasBMI1 || !x86.HasBMI2 || !x86.HasPOPCNT:
		return PlainGo
	case !x86.HasAVX512F || !x86.HasAVX512BW || !x86.HasAVX512DQ || !x86.HasAVX512VL:
		return AVX2
	default:
		return AVX512
	}
}

func init() { use(active) }

// use points every kernel at its form for level.
func use(level Level) {
	active = level
	midpoints = form(midpointsGo, midpointsAVX2, midpointsAVX512)
	polar = form(polarGo, polarAVX2, polarAVX512)
	xorAt = form(xorAtGo, xorAtAVX2, xorAtAVX512)
	affine = form(affineGo, affineAVX2, affineAVX512)
	subtractLagged = form(subtractLaggedGo, subtractLaggedAVX2, subtractLaggedAVX512)
	subtractShifted = form(subtractShiftedGo, subtractShiftedAVX2, subtractShiftedAVX512)
	countBlocks = form(countBlocksGo, countBlocksAVX2, countBlocksAVX512)
	countLongBlocks = form(countLongBlocksGo, countLongBlocksAVX2, countLongBlocksAVX512)
	addWide = form(addWideGo, addWideAVX2, addWideAVX512)
	narrow = form(narrowGo, narrowAVX2, narrowAVX512)
	chaCha8 = form(nil, chaCha8AVX2, chaCha8AVX512)
	splitMix = form(splitMixGo, splitMixAVX2, splitMixAVX512)
	philox = form(philoxGo, philoxAVX2, philoxAVX512)
	twist32 = form(twist32Go, twist32AVX2, twist32AVX512)
	twist64 = form(twist64Go, twist64AVX2, twist64AVX512)
	affineWide = form(affineWideGo, affineWideAVX2, affineWideAVX512)
	permutePCG32 = form(permutePCG32Go, permutePCG32AVX2, permutePCG32AVX512)
	leapPCG64 = form(leapPCG64Go, leapPCG64AVX2, leapPCG64AVX512)
	combineThree = form(combineThreeGo, combineThreeAVX2, combineThreeAVX512)
	differences = form(differencesGo, differencesAVX2, differencesAVX512)
	sumWide = form(sumWideGo, sumWideAVX2, sumWideAVX512)
	xoshiroStar = form(xoshiroGo(XoshiroStar), xoshiroStarAVX2, xoshiroStarAVX512)
	xoshiroPlus = form(xoshiroGo(XoshiroPlus), xoshiroPlusAVX2, xoshiroPlusAVX512)
	trace = form(traceGo, traceAVX2, traceAVX2)
	addShared = form(addSharedGo, addSharedAVX2, addSharedAVX2)
	addProducts = form(addProductsGo, addProductsAVX2, addProductsAVX2)
	xorShifted = form(xorShiftedGo, xorShiftedAVX2, xorShiftedAVX2)
	countFields = form(countFieldsGo, countFieldsAVX2, countFieldsAVX2)
	packTopBits = form(packTopBitsGo, packTopBitsAVX2, packTopBitsAVX512)
	packSteps = form(packStepsGo, packStepsAVX2, packStepsAVX512)
	countBits = form(countBitsGo, countBitsAVX2, countBitsAVX512)
	countWalks = form(nil, countWalksAVX2, countWalksAVX512)
	grow = form(growGo[uint16], growAVX2, growAVX512)
	toss = form(tossGo[uint32], tossAVX2, tossAVX512)
	tossLong = form(tossGo[uint64], tossLongAVX2, tossLongAVX2)
	invert = form(invertGo, invertAVX2, invertAVX512)
	unlike = form(unlikeGo, unlikeAVX2, unlikeAVX512)
	addLagged = form(addLaggedGo, addLaggedAVX2, addLaggedAVX512)
	deposit = form(depositGo[uint32], depositAVX2, depositAVX512)
	depositLong = form(depositGo[uint64], depositLongAVX2, depositLongAVX512)
	join = form(joinGo, joinAVX2, joinAVX512)
	pour = form(pourGo, pourAVX2, pourAVX512)
	pourThrough = form(pourGo, pourThroughAVX2, pourThroughAVX512)
	pourFresh = form(pourFreshGo, pourFreshAVX2, pourFreshAVX512)
	spread = form(spreadGo, spreadAVX2, spreadAVX512)
	addSquares = form(addSquaresGo, addSquaresAVX2, addSquaresAVX512)
}

func form[F any](plainGo, avx2, avx512 F) F {
	return [...]F{plainGo, avx2, avx512}[active]
}
