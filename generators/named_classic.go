package generators

import "github.com/rnglab/rnglab/internal/stream"

var classicNamed = []stream.Named{
	{Name: "RANDU", Help: "IBM's 65539·X mod 2^31, whose triples lie on 15 planes", New: func() *stream.Generator { return lcg31(65539, 0, 1<<31) }},
	{Name: "GGL-float32", Help: "GGL wrongly computed in 32-bit floats, with a period of 64 at most", New: gglFloat32},
	{Name: "RCARRY", Help: "Marsaglia and Zaman's subtract-with-borrow, lags 24 and 10; 24 bits", New: ranlux(0)},
	{Name: "RANLUX0", Help: "RANLUX at luxury level 0, which is RCARRY", New: ranlux(0)},
	{Name: "RANLUX1", Help: "RANLUX at luxury level 1: 24 of every 48 numbers of RCARRY", New: ranlux(1)},
	{Name: "RANLUX2", Help: "RANLUX at luxury level 2: 24 of every 97", New: ranlux(2)},
	{Name: "RANLUX3", Help: "RANLUX at luxury level 3, its default: 24 of every 223", New: ranlux(3)},
	{Name: "RANLUX4", Help: "RANLUX at luxury level 4: 24 of every 389", New: ranlux(4)},
	{Name: "TT800", Help: "Matsumoto and Kurita's tempered twisted GFSR; 32 bits", New: tt800},
}

var classicFamilies = []*stream.Family{
	recursiveFamily, fibonacciFamily, tauswortheFamily, twistedFamily,
	addWithCarryFamily, subtractWithBorrowFamily, multiplyWithCarryFamily,
	inversiveFamily, blumFamily, middleSquareFamily,
	combinedFamily, maclarenMarsagliaFamily, baysDurhamFamily,
}
