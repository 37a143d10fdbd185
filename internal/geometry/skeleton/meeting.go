package skeleton

import (
	"iter"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// edge is a piece of the wavefront that is being joined to others. An end is nil until it has been.
type edge struct {
	*face
	tail, head *vertex
}

func (e *edge) link() {
	if e.tail != nil && e.head != nil {
		e.tail.next, e.head.previous = e.head, e.tail
	}
}

// meeting is the edges that end and that start at one node. There are as many of each.
type meeting struct {
	node              uint32
	arriving, leaving []*edge
}

// pairs gives each leaving edge with the arriving one that bounds the same wedge of the inside: the next
// one counter-clockwise, or one that lies on it within an angle. It uses up the meeting.
func (m *meeting) pairs(angle float64) iter.Seq2[*edge, *edge] {
	return func(yield func(arriving, leaving *edge) bool) {
		for _, leaving := range m.leaving {
			best, least := 0, math.Inf(1)
			for i, arriving := range m.arriving {
				wedge := turn(leaving.along, arriving.along.Scale(-1))
				if wedge < -angle {
					wedge += 2 * math.Pi
				}
				if wedge < least {
					best, least = i, wedge
				}
			}
			arriving := m.arriving[best]
			m.arriving = slices.Delete(m.arriving, best, best+1)
			if !yield(arriving, leaving) {
				return
			}
		}
	}
}

// meet deals with all that is now at the place of a vertex, as one event however many edges take part. A
// partner and the edge that leaves struck take part even if rounding has them elsewhere; either may be nil.
func (w *wavefront) meet(first, partner, struck *vertex) {
	p := first.at(w.now)
	m := meeting{node: uint32(len(w.nodes))}
	for _, v := range w.vertices {
		v.ended = v == first || v == partner || v.at(w.now).Sub(p).Len() <= w.grain
		if v.ended && v.birth.Z > 0 && v.birth.Sub(p.WithZ(w.now)).Len() <= w.grain {
			m.node = v.node
		}
	}
	if int(m.node) == len(w.nodes) {
		w.nodes = append(w.nodes, p.WithZ(w.now))
	}
	for _, v := range w.vertices {
		if v.ended {
			v.in.addArc(v.node, m.node)
			v.out.addArc(m.node, v.node)
		}
		crosses := !v.ended && !v.next.ended && (v == struck || w.passes(v, p))
		if crosses || !v.ended && v.next.ended {
			m.arriving = append(m.arriving, &edge{face: v.out, tail: v})
		}
		if crosses || v.ended && !v.next.ended {
			m.leaving = append(m.leaving, &edge{face: v.out, head: v.next})
		}
	}
	w.vertices = slices.DeleteFunc(w.vertices, func(v *vertex) bool { return v.ended })
	old := len(w.vertices)
	for arriving, leaving := range m.pairs(w.spikeAngle()) {
		w.join(m.node, arriving, leaving)
	}
	for _, v := range w.vertices[old:] {
		w.watchEdge(v.previous)
		w.watchEdge(v)
		for i := 0; v.reflex && i < old; i++ {
			w.watchStrike(v, w.vertices[i])
		}
	}
}

// passes tells whether the edge that leaves a vertex now runs through a point.
func (w *wavefront) passes(tail *vertex, p geom.Vec2) bool {
	offset, along := p.Sub(tail.at(w.now)), tail.out.along
	return math.Abs(along.Cross(offset)) <= w.grain && offset.Dot(along) > 0 && tail.next.at(w.now).Sub(p).Dot(along) > 0
}
