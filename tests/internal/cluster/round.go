package cluster

import "github.com/rnglab/rnglab/internal/kernel"

// A round is the way of a sweep once round the torus, worked out beforehand. It ends at diagonal 0.
type round struct {
	flow  kernel.Flow
	links []link
	last  int // where the links of diagonal 0 start
}

// A link is a strip of n sites and the one that a sweep comes from. The site that belongs at index beside of that one lies in the next.
type link struct {
	to, from, next       *kernel.Strip
	n, beside, nextIndex int
}

func (b *batch) newRound(step int, flow kernel.Flow) round {
	links := make([]link, 0, len(b.strips))
	for i := range b.size {
		for x := 0; x < b.size; x += width {
			links = append(links, b.link(wrap((i+1)*step, b.size), x, step))
		}
	}
	return round{flow, links, len(links) - b.across}
}

func (b *batch) link(d, x, step int) (l link) {
	source, n, beside := wrap(d-step, b.size), min(width, b.size-x), -1
	if step < 0 {
		beside = n
	}
	l.to, _ = b.at(place{d, x})
	l.from, _ = b.at(place{source, x})
	l.next, l.nextIndex = b.at(place{source, wrap(x+beside, b.size)})
	l.n, l.beside = n, kernel.Overrun+beside
	return l
}

// pour has diagonal 0 send first, and receive at the end.
func (r round) pour() {
	pour := func(links []link, receiving, sending uint64) {
		for i := range links {
			l := &links[i]
			l.from.CopySite(l.beside, l.next, l.nextIndex)
			kernel.Pour(l.to, l.from, l.n, r.flow, receiving, sending)
		}
	}
	const all = ^uint64(0)
	pour(r.links[r.last:], 0, all)
	pour(r.links[:r.last], all, all)
	pour(r.links[r.last:], all, 0)
}

func (r round) spread() {
	for i := range r.links {
		l := &r.links[i]
		l.from.Large[l.beside] = l.next.Large[l.nextIndex]
		kernel.Spread(l.to, l.from, l.n, r.flow)
	}
}
