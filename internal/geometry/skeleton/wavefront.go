package skeleton

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// face is the plane that one edge of the outline sweeps. The inside is to the left of its direction.
type face struct {
	along geom.Vec2 // of unit length
	// arcs bound it counter-clockwise, each from one node to another.
	arcs [][2]uint32
}

func (f *face) inward() geom.Vec2 { return geom.V2(-f.along.Y, f.along.X) }

func (f *face) addArc(from, to uint32) {
	if from != to {
		f.arcs = append(f.arcs, [2]uint32{from, to})
	}
}

// vertex is a corner of the wavefront, from the node where it is born to that where it ends. It also stands
// for the edge that leaves it.
type vertex struct {
	node           uint32
	birth          geom.Vec3 // Z is the time
	velocity       geom.Vec2
	in, out        *face
	previous, next *vertex
	// A spike is the tip between two edges that lie on each other. It runs along them in no time.
	spike, reflex, ended bool
}

func (v *vertex) at(time float64) geom.Vec2 {
	return v.birth.XY().Add(v.velocity.Scale(time - v.birth.Z))
}

// event is the end of the edge from tail to head or, if there is a striker, that vertex's running into it.
type event struct{ tail, head, striker *vertex }

// wavefront is the outline as it moves inwards. Times are distances.
type wavefront struct {
	grain, size float64
	now         float64
	vertices    []*vertex
	events      container.Heap[event]
	faces       []*face
	nodes       []geom.Vec3
}

// start makes the wavefront of some loops, about a middle. It returns them as loops of nodes, and the
// corner that each of those nodes is.
func (w *wavefront) start(loops [][]geom.Vec2, middle geom.Vec2, step float64) (floor [][]uint32, corners []geom.Vec2) {
	nodes := map[geom.Vec2]uint32{}
	var meetings []meeting
	for _, loop := range loops {
		ring := make([]uint32, len(loop))
		for i, p := range loop {
			if _, known := nodes[p]; !known {
				nodes[p] = uint32(len(corners))
				corners = append(corners, p)
				w.nodes = append(w.nodes, p.Sub(middle).WithZ(0))
				meetings = append(meetings, meeting{node: nodes[p]})
			}
			ring[i] = nodes[p]
		}
		for i, from := range ring {
			to := ring[(i+1)%len(ring)]
			f := w.newFace(corners[to].Sub(corners[from]).Unit())
			f.addArc(from, to)
			e := &edge{face: f}
			meetings[from].leaving = append(meetings[from].leaving, e)
			meetings[to].arriving = append(meetings[to].arriving, e)
		}
		floor = append(floor, ring)
	}
	for _, m := range meetings {
		for arriving, leaving := range m.pairs(0) {
			w.fan(m.node, arriving, leaving, step)
		}
	}
	for _, v := range w.vertices {
		w.watchEdge(v)
	}
	return floor, corners
}

func (w *wavefront) newFace(along geom.Vec2) *face {
	f := &face{along: along}
	w.faces = append(w.faces, f)
	return f
}

// fan joins two edges of the outline, at a concave corner by way of edges that have no length yet.
func (w *wavefront) fan(node uint32, arriving, leaving *edge, step float64) {
	angle := turn(arriving.along, leaving.along)
	first, parts := arriving.along, math.Ceil(-angle/step-tolerance.Negligible)
	for k := 1.0; k < parts; k++ {
		sin, cos := math.Sincos(angle * k / parts)
		between := &edge{face: w.newFace(geom.V2(first.X*cos-first.Y*sin, first.X*sin+first.Y*cos))}
		w.join(node, arriving, between)
		arriving = between
	}
	w.join(node, arriving, leaving)
}

// join makes the vertex between two edges.
func (w *wavefront) join(node uint32, arriving, leaving *edge) *vertex {
	v := &vertex{node: node, birth: w.nodes[node], in: arriving.face, out: leaving.face}
	// The sum of the directions is as long as twice the cosine of half the turn, which does not cancel.
	sum, sine := arriving.along.Add(leaving.along), arriving.along.Cross(leaving.along)
	v.spike = v.birth.Z > 0 && sum.Len() < w.spikeAngle()
	if !v.spike {
		v.reflex = sine < 0
		v.velocity = geom.V2(-sum.Y, sum.X).Scale(2 / sum.Dot(sum))
		if sum.Len() < 1 {
			v.velocity = leaving.along.Sub(arriving.along).Scale(1 / sine)
		}
	}
	arriving.head, leaving.tail = v, v
	arriving.link()
	leaving.link()
	w.vertices = append(w.vertices, v)
	return v
}

// spikeAngle is that within which two edges lie on each other. A tip that is sharper would be so fast that
// the rounding of a time moved it by more than the grain.
func (w *wavefront) spikeAngle() float64 {
	return max(w.grain/w.size, float64(tolerance.Chain)*w.size/w.grain/1024)
}

// watchEdge queues the end of the edge that leaves a vertex, and its meetings with reflex vertices.
func (w *wavefront) watchEdge(tail *vertex) {
	head, along := tail.next, tail.out.along
	if shrinking := tail.velocity.Sub(head.velocity).Dot(along); shrinking > 0 && !tail.spike && !head.spike {
		w.events.Push(w.now+max(0, head.at(w.now).Sub(tail.at(w.now)).Dot(along))/shrinking, event{tail: tail, head: head})
	}
	for _, v := range w.vertices {
		if v.reflex {
			w.watchStrike(v, tail)
		}
	}
}

// watchStrike queues the running of a reflex vertex into the edge that leaves tail, if it does so.
func (w *wavefront) watchStrike(v, tail *vertex) {
	head, inward := tail.next, tail.out.inward()
	closing := 1 - v.velocity.Dot(inward)
	gap := v.birth.XY().Sub(tail.birth.XY()).Dot(inward) - (v.birth.Z - tail.birth.Z)
	// An edge that passed through the place of the vertex's birth has been dealt with there.
	least := w.grain
	if v.birth.Z == 0 {
		least = tolerance.Chain.Times(w.size)
	}
	if closing <= 0 || gap <= least || v.in == tail.out || v.out == tail.out {
		return
	}
	time := v.birth.Z + gap/closing
	if time < w.now-w.grain || time > w.size {
		return
	}
	p, along := v.at(time), tail.out.along
	if p.Sub(tail.at(time)).Dot(along) >= -w.grain && head.at(time).Sub(p).Dot(along) >= -w.grain {
		w.events.Push(max(time, w.now), event{tail, head, v})
	}
}

// run moves the wavefront until it is gone. It returns false if it tangles, or ctx ends.
func (w *wavefront) run(ctx context.Context) bool {
	const eventsPerVertex = 8 // a sound wavefront has about one
	for budget := eventsPerVertex * len(w.vertices); len(w.vertices) > 0; {
		if budget == 0 || ctx.Err() != nil {
			return false
		}
		if i := slices.IndexFunc(w.vertices, func(v *vertex) bool { return v.spike }); i >= 0 {
			v := w.vertices[i]
			nearer := v.next
			if v.previous.at(w.now).Sub(v.birth.XY()).Len() < nearer.at(w.now).Sub(v.birth.XY()).Len() {
				nearer = v.previous
			}
			w.meet(nearer, v, nil)
			budget--
			continue
		}
		if len(w.events) == 0 {
			return false
		}
		time, e := w.events.Pop()
		if e.tail.ended || e.tail.next != e.head || e.striker != nil && e.striker.ended {
			continue
		}
		w.now = time
		switch {
		case e.striker != nil:
			w.meet(e.striker, nil, e.tail)
		case e.tail.velocity.Len() < e.head.velocity.Len():
			w.meet(e.tail, e.head, nil)
		default:
			w.meet(e.head, e.tail, nil)
		}
		budget--
	}
	return w.now <= w.size
}
