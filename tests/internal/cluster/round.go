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

// pour has diagonal 0 send first, and receive at the end. If fresh, every site starts with a weight of 1.
func (r round) pour(fresh bool) {
	const all = ^uint64(0)
	if fresh {
		for _, l := range r.links[r.last:] {
			l.to.Reset(l.n)
			l.from.Reset(l.n)
		}
	}
	for i := r.last; i < len(r.links); i++ {
		l := r.links[i].ready()
		kernel.Pour(l.to, l.from, l.n, r.flow, 0, all)
	}
	for i := range r.links {
		switch l := r.links[i].ready(); {
		case i >= r.last:
			kernel.Pour(l.to, l.from, l.n, r.flow, all, 0)
		case fresh:
			kernel.PourFresh(l.to, l.from, l.n, r.flow)
		default:
			kernel.Pour(l.to, l.from, l.n, r.flow, all, all)
		}
	}
}

// ready puts the site beside from in its place.
func (l *link) ready() *link {
	l.from.CopySite(l.beside, l.next, l.nextIndex)
	return l
}

func (r round) spread() {
	for i := range r.links {
		l := &r.links[i]
		l.from.Large[l.beside] = l.next.Large[l.nextIndex]
		kernel.Spread(l.to, l.from, l.n, r.flow)
	}
}
