package kernel

// StripWidth is how many sites a Strip has room for.
const StripWidth = 256

// Overrun is how many words past the last site the assembly may touch. As many lie before the first.
const Overrun = 8

// A Plane holds a word for each site of a strip, from index Overrun on. The 64 bits of a word
// are lanes, which belong to 64 separate lattices.
type Plane = [Overrun + StripWidth + Overrun]uint64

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
	Gone   Plane    // the weight has been sent on, and counts as 0
}

// CopySite sets the words at index i to those at index j of from.
func (s *Strip) CopySite(i int, from *Strip, j int) {
	for k := range s.Bond {
		s.Bond[k][i] = from.Bond[k][j]
	}
	for k := range s.Weight {
		s.Weight[k][i] = from.Weight[k][j]
	}
	s.Large[i], s.Gone[i] = from.Large[j], from.Gone[j]
}

// Reset gives n sites a weight of 1 and no mark, and leaves their bonds.
func (s *Strip) Reset(n int) {
	for i := range s.Weight[0][Overrun:][:n] {
		s.Weight[0][Overrun+i] = allLanes
	}
	for k := 1; k < len(s.Weight); k++ {
		clear(s.Weight[k][Overrun:][:n])
	}
	clear(s.Large[Overrun:][:n])
	clear(s.Gone[Overrun:][:n])
}

const allLanes = ^uint64(0)

// Deposit ors width bits of each number, from bit shift up, into colours from lane up.
func Deposit[W uint32 | uint64](colours []uint64, numbers []W, shift, width, lane int) {
	mask := ^uint64(0) >> (64 - width)
	whole := len(numbers) &^ (Group - 1)
	if whole > 0 {
		switch numbers := any(numbers).(type) {
		case []uint32:
			deposit(colours[:whole], numbers[:whole], shift, mask, lane)
		case []uint64:
			depositLong(colours[:whole], numbers[:whole], shift, mask, lane)
		}
	}
	depositGo(colours[whole:], numbers[whole:], shift, mask, lane)
}

var deposit, depositLong = depositGo[uint32], depositGo[uint64]

func depositGo[W uint32 | uint64](colours []uint64, numbers []W, shift int, mask uint64, lane int) {
	colours = colours[:len(numbers)]
	for i, x := range numbers {
		colours[i] |= uint64(x) >> (shift & 63) & mask << (lane & 63)
	}
}

// Join reads the colours of so many diagonals before a strip's and after it, and of so many columns to its left and right.
const Before, After, ToLeft, ToRight = 1, 4, 1, 2

// Join gives n sites bonds to their like neighbours, in the given lanes. To open the commonest loops, it leaves
// out the top left bond of each square of one colour, 2×2 or hollow 3×3. The colours start at the first
// that it reads, with diagonals stride apart, and have Overrun to spare.
func Join(s *Strip, n int, lanes uint64, colours []uint64, stride int) {
	join(s, n, lanes, colours[:(Before+After)*stride+ToLeft+n+ToRight+Overrun], stride)
}

var join = joinGo

func joinGo(s *Strip, n int, lanes uint64, colours []uint64, stride int) {
	for x := range n {
		i, site := Overrun+x, Before*stride+ToLeft+x
		c := colours[site]
		like := func(dx, dy int) uint64 { return ^(c ^ colours[site+(dx+dy)*stride+dx]) }
		below, rim := like(0, 1), like(0, 2)&like(1, 2)
		s.Bond[Down][i] = lanes & below
		s.Bond[Up][i] = lanes & like(0, -1)
		s.Bond[Left][i] = lanes & like(-1, 0) &^ (like(-1, 1) & (below | rim&like(-1, 2)&like(1, 1)&like(1, 0)))
		s.Bond[Right][i] = lanes & like(1, 0) &^ (below & (like(1, 1) | rim&like(2, 2)&like(2, 1)&like(2, 0)))
	}
}

// A Flow is a way across the diagonals. A site sends its weight over its bond in the first direction, or else in the second.
type Flow struct{ first, second int }

// The two flows. A step in either direction of one leads to the same diagonal.
var Forth, Back = Flow{Down, Right}, Flow{Left, Up}

// source is the column that a step in each direction comes from.
var source = [4]int{Right: -1, Left: 1}

// Pour gives n sites of to what those of from have sent them, and has them send all that they then hold. Each
// happens only in the lanes given. A site with just one bond loses it as it sends. The sites
// of from must have their neighbours beside them, at the indices Overrun − 1 and Overrun + n.
//
// Where all lanes receive and send, a site with a bond towards from must be gone or weigh at most 1, as it does
// after Reset or a pour the other way. That saves the assembly one of two additions.
func Pour(to, from *Strip, n int, f Flow, receiving, sending uint64) {
	kernel := pour
	if receiving&sending == allLanes {
		kernel = pourThrough
	}
	kernel(to, from, n, f.first, f.second, source[f.first], source[f.second], receiving, sending)
}

// PourFresh resets the sites of to and pours in every lane. The assembly does both at once.
func PourFresh(to, from *Strip, n int, f Flow) {
	pourFresh(to, from, n, f.first, f.second, source[f.first], source[f.second], allLanes, allLanes)
}

var pour, pourThrough, pourFresh = pourGo, pourGo, pourFreshGo

func pourFreshGo(to, from *Strip, n, first, second, firstSource, secondSource int, receiving, sending uint64) {
	to.Reset(n)
	pourGo(to, from, n, first, second, firstSource, secondSource, receiving, sending)
}

func pourGo(to, from *Strip, n, first, second, firstSource, secondSource int, receiving, sending uint64) {
	first, second = first&3, second&3
	const size = uint(len(Plane{}))
	end := min(uint(Overrun+n), size)
	for i, j, k := uint(Overrun), uint(Overrun+firstSource), uint(Overrun+secondSource); i < end && j < size && k < size; i, j, k = i+1, j+1, k+1 {
		a, b := to.Bond[first^1][i], to.Bond[second^1][i]
		large := to.Large[i] | from.Large[j]&a | from.Large[k]&b
		stays, byFirst, bySecond := ^to.Gone[i], a&receiving, b&receiving&^from.Bond[first][k]

		var carry, again uint64
		add := func(digit int) (sum uint64) {
			sum, carry = addLanes(to.Weight[digit][i]&stays, from.Weight[digit][j]&byFirst, carry)
			sum, again = addLanes(sum, from.Weight[digit][k]&bySecond, again)
			to.Weight[digit][i] = sum
			return sum
		}
		add(0)
		over := (add(1) | add(2) | add(3)) & add(4)
		to.Large[i] = large | over | carry | again

		a, b = from.Bond[first][j], from.Bond[second][k]
		to.Bond[first^1][i], to.Bond[second^1][i] = a, b
		held, c, d := a|b|^sending, to.Bond[first][i], to.Bond[second][i]
		to.Bond[first][i], to.Bond[second][i], to.Gone[i] = c&(d|held), d&(c|held), (c|d)&sending
	}
}

// Spread is Pour for the marks of large clusters alone, in every lane.
func Spread(to, from *Strip, n int, f Flow) {
	spread(&to.Large, &to.Bond[f.first^1], &to.Bond[f.second^1], from.Large[Overrun+source[f.first]:], from.Large[Overrun+source[f.second]:], n)
}

var spread = spreadGo

func spreadGo(marks, oneBond, otherBond *Plane, one, other []uint64, n int) {
	for x := range min(n, StripWidth) {
		marks[Overrun+x] |= one[x]&oneBond[Overrun+x] | other[x]&otherBond[Overrun+x]
	}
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
// finds the open ones. It passes over sites that are marked large or gone. The columns
// of q from n on may be spoiled.
func AddSquares(q *Squares, s *Strip, n int) { addSquares(q, s, n) }

var addSquares = addSquaresGo

func addSquaresGo(q *Squares, s *Strip, n int) {
	for i := Overrun; i < Overrun+min(n, StripWidth); i++ {
		hidden := s.Large[i] | s.Gone[i]
		w, bonded := &s.Weight, s.Bond[0][i]|s.Bond[1][i]|s.Bond[2][i]|s.Bond[3][i]
		q.Open[i] = (w[0][i] | w[1][i] | w[2][i] | w[3][i] | w[4][i]) & bonded &^ hidden

		// These are the digits of (a + 2b + 4c + 8d + 16e)², for up to 17.
		whole := ^(bonded | hidden)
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
