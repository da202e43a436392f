package kernel

// Plain Go takes numbers below 2³¹ two at a time, as the halves of a word. Its loops spell out a row of
// pairs, and take their 64-bit constants as arguments: the compiler unrolls nothing, and would load each constant anew.

const pairTops = 1<<63 | 1<<31

// A row is eight pairs. The compiler makes one load of pair, and one store of put.
type row [16]uint32

func rowAt(x []uint32, i int) *row { return (*row)(x[i : i+len(row{}) : len(x)]) }

// A rowGroup shares one check of bounds among its rows.
type rowGroup [Group]uint32

func groupAt(x []uint32, i int) *rowGroup { return (*rowGroup)(x[i : i+Group : len(x)]) }
func (g *rowGroup) row(k int) *row        { return (*row)(g[k*len(row{}):]) }

func (r *row) pair(j int) uint64      { return uint64(r[j]) | uint64(r[j+1])<<32 }
func (r *row) put(j int, pair uint64) { r[j], r[j+1] = uint32(pair), uint32(pair>>32) }

func both(x uint32) uint64 { return uint64(x) * (1<<32 + 1) }
