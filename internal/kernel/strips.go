package kernel

// StripWidth is how many sites a Strip has room for.
const StripWidth = 256

// Overrun is how many words past the last site the assembly may touch.
const Overrun = 8

// A Plane holds a word for each site of a strip. The 64 bits of a word are
// lanes, which belong to 64 separate lattices. Its size is an odd number of
// cache lines, so that the planes fall in different cache sets.
type Plane = [StripWidth + Overrun]uint64

// The directions. Flipping the lowest bit of one gives its opposite.
const (
	Right = iota
	Left
	Down
	Up
)

// A Strip is a stretch of one diagonal of the cluster test's lattices.
type Strip struct {
	Bond   [4]Plane // by direction
	Weight [5]Plane // binary digits, lowest first
	Large  Plane    // the cluster is known to weigh over 17, as it is wherever Weight does
}

// Deposit ors width bits of each number, from bit shift up, into colours from lane up.
func Deposit[W uint32 | uint64](colours []uint64, numbers []W, shift, width, lane int) {
	mask := ^uint64(0) >> (64 - width)
	if narrow, ok := any(numbers).([]uint32); ok && len(numbers) >= Group {
		whole := len(numbers) &^ (Group - 1)
		deposit(colours[:whole], narrow[:whole], shift, mask, lane)
		colours, numbers = colours[whole:], numbers[whole:]
	}
	depositGo(colours, numbers, shift, mask, lane)
}

var deposit = depositGo[uint32]

func depositGo[W uint32 | uint64](colours []uint64, numbers []W, shift int, mask uint64, lane int) {
	colours = colours[:len(numbers)]
	for i, x := range numbers {
		colours[i] |= uint64(x) >> (shift & 63) & mask << (lane & 63)
	}
}

// Join gives n sites a weight of 1 and bonds to their like neighbours, in the
// given lanes. To open the commonest loop, it leaves out the top bond of each 2×2
// square of one colour. The colours are those of four diagonals, of which the
// strip's is the second. Each starts one column early, and has Overrun to spare.
func Join(s *Strip, n int, lanes uint64, before, here, after, beyond []uint64) {
	join(s, n, lanes, before, here, after, beyond)
}

var join = joinGo

func joinGo(s *Strip, n int, lanes uint64, before, here, after, beyond []uint64) {
	for i := range n {
		c := here[i+1]
		likeBelow := lanes &^ (c ^ after[i+1])
		s.Bond[Down][i] = likeBelow
		s.Bond[Up][i] = lanes &^ (c ^ before[i+1])
		s.Bond[Left][i] = lanes &^ (c ^ before[i] | likeBelow&^(c^here[i]))
		s.Bond[Right][i] = lanes &^ (c ^ after[i+2] | likeBelow&^(c^beyond[i+2]))
		s.Weight[0][i] = lanes
	}
	for k := 1; k < len(s.Weight); k++ {
		clear(s.Weight[k][:n])
	}
	clear(s.Large[:n])
}

// Pour moves the weight of n sites of from, starting at i, across their bonds in
// one direction to the sites of to, starting at j. A site that has no other bond
// loses this one too.
func Pour(from *Strip, i int, to *Strip, j, direction, n int) { pour(from, i, to, j, direction, n) }

var pour = pourGo

func pourGo(from *Strip, i int, to *Strip, j, direction, n int) {
	d := direction & 3
	bonds, opposite := from.Bond[d][:i+n], &to.Bond[d^1]
	a, b, c := &from.Bond[d^1], &from.Bond[d^2], &from.Bond[d^3]
	for i, j := uint(i), uint(j); i < uint(len(bonds)) && i < StripWidth && j < StripWidth; i, j = i+1, j+1 {
		kept := bonds[i] & (a[i] | b[i] | c[i])
		bond := bonds[i]
		bonds[i], opposite[j] = kept, kept

		w0, carry := addLanes(to.Weight[0][j], takeLanes(&from.Weight[0][i], bond), 0)
		to.Weight[0][j] = w0
		w1, carry := addLanes(to.Weight[1][j], takeLanes(&from.Weight[1][i], bond), carry)
		to.Weight[1][j] = w1
		w2, carry := addLanes(to.Weight[2][j], takeLanes(&from.Weight[2][i], bond), carry)
		to.Weight[2][j] = w2
		w3, carry := addLanes(to.Weight[3][j], takeLanes(&from.Weight[3][i], bond), carry)
		to.Weight[3][j] = w3
		w4, carry := addLanes(to.Weight[4][j], takeLanes(&from.Weight[4][i], bond), carry)
		to.Weight[4][j] = w4
		to.Large[j] |= from.Large[i]&bond | carry | w4&(w3|w2|w1)
	}
}

// takeLanes clears some lanes of a word, and returns what they held.
func takeLanes(word *uint64, lanes uint64) uint64 {
	taken := *word & lanes
	*word ^= taken
	return taken
}

// addLanes is a full adder in every lane.
func addLanes(a, b, c uint64) (sum, carry uint64) {
	odd := a ^ b
	return odd ^ c, a&b | odd&c
}

// Squares is what AddSquares makes of a column of strips.
type Squares struct {
	Sum  [19]Plane // binary digits, lowest first: room for 1024 strips
	Open Plane     // the sites of the latest strip that hold weight and are still bonded
}

// AddSquares adds the squared weight of each of n sites that has no bond, and
// finds the open ones. It passes over sites that are marked large. The columns
// of q from n on may be spoiled.
func AddSquares(q *Squares, s *Strip, n int) { addSquares(q, s, n) }

var addSquares = addSquaresGo

func addSquaresGo(q *Squares, s *Strip, n int) {
	for i := range min(n, StripWidth) {
		w, bonded := &s.Weight, s.Bond[0][i]|s.Bond[1][i]|s.Bond[2][i]|s.Bond[3][i]
		q.Open[i] = (w[0][i] | w[1][i] | w[2][i] | w[3][i] | w[4][i]) & bonded &^ s.Large[i]

		// These are the digits of (a + 2b + 4c + 8d + 16e)², for up to 17.
		whole := ^(bonded | s.Large[i])
		a, b, c, d, e := w[0][i]&whole, w[1][i]&whole, w[2][i]&whole, w[3][i]&whole, w[4][i]&whole
		var carry uint64
		sum := &q.Sum
		sum[0][i], carry = addLanes(sum[0][i], a, 0)
		sum[1][i], carry = addLanes(sum[1][i], 0, carry)
		sum[2][i], carry = addLanes(sum[2][i], b&^a, carry)
		sum[3][i], carry = addLanes(sum[3][i], a&(b^c), carry)
		sum[4][i], carry = addLanes(sum[4][i], c&(a|^b)^a&d, carry)
		sum[5][i], carry = addLanes(sum[5][i], b&(c^d)|a&(c&d|e), carry)
		sum[6][i], carry = addLanes(sum[6][i], d&(b|^c), carry)
		sum[7][i], carry = addLanes(sum[7][i], c&d, carry)
		sum[8][i], carry = addLanes(sum[8][i], e, carry)
		// Testing the carry pays only from where it is nearly always zero.
		for k := 9; k < len(sum) && (k < 12 || carry != 0); k++ {
			sum[k][i], carry = addLanes(sum[k][i], 0, carry)
		}
	}
}
