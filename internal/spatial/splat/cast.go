package splat

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

// touch is a ray's meeting with one splat.
type touch struct {
	t, weight float64 // the weight falls from 1 in the middle of a disc to 0 at its rim
	point     uint32
}

// walk is the state of one ray. It gathers the splats that lie just behind the first, too.
type walk struct {
	*Cloud
	ray           geom.Ray
	inverse       geom.Vec3
	perUnit       float64 // the step in t that moves a distance of 1
	after, before float64
	first         touch
	touches       [16]touch
	count         int
}

// Cast returns where a ray first meets the cloud, with a normal that faces the ray. Discs that
// overlap there are blended into a smooth surface, which has the colour of the nearest point. So that
// they do not shade each other, a ray passes through the discs right around its start.
func (c *Cloud) Cast(ray geom.Ray, after, limit float64) (t float64, normal geom.Vec3, m *material.Material, ok bool) {
	// A finite inverse keeps NaN out of the test for boxes.
	invert := func(x float64) float64 { return max(-math.MaxFloat64, min(1/x, math.MaxFloat64)) }
	w := walk{
		Cloud: c, ray: ray, inverse: geom.V(invert(ray.Dir.X), invert(ray.Dir.Y), invert(ray.Dir.Z)),
		perUnit: 1 / ray.Dir.Len(), after: after, before: limit, first: touch{t: limit},
	}
	if w.enter(&c.boxes[0]) < limit {
		w.visit(0)
	}
	if !(w.first.t < limit) {
		return 0, geom.Vec3{}, nil, false
	}
	front, best := geom.VecFrom(c.Normals[w.first.point]), w.first
	if front == (geom.Vec3{}) {
		return best.t, ray.At(best.t).Sub(c.Points[best.point]).Unit(), c.Material(int(best.point)), true
	}
	const leastWeight = 1e-6 // leaves a direction where every disc is met at its rim
	normal = front.Scale(leastWeight)
	for _, x := range w.touches[:w.count] {
		if x.t > w.before {
			continue
		}
		n := geom.VecFrom(c.Normals[x.point])
		normal = normal.Add(n.Scale(math.Copysign(x.weight*x.weight, n.Dot(front))))
		if x.weight > best.weight {
			best = x
		}
	}
	if normal.Dot(ray.Dir) > 0 {
		normal = normal.Neg()
	}
	return w.first.t, normal.Unit(), c.Material(int(best.point)), true
}

// enter returns where the ray enters a box, or infinity.
func (w *walk) enter(b *geom.Box) float64 {
	near, far := w.after, w.before
	near, far = narrow(near, far, (b.Min.X-w.ray.Origin.X)*w.inverse.X, (b.Max.X-w.ray.Origin.X)*w.inverse.X)
	near, far = narrow(near, far, (b.Min.Y-w.ray.Origin.Y)*w.inverse.Y, (b.Max.Y-w.ray.Origin.Y)*w.inverse.Y)
	near, far = narrow(near, far, (b.Min.Z-w.ray.Origin.Z)*w.inverse.Z, (b.Max.Z-w.ray.Origin.Z)*w.inverse.Z)
	if near <= far {
		return near
	}
	return math.Inf(1)
}

// narrow cuts a span down to a slab. Plain comparisons cost less than min and max, which heed NaN.
func narrow(near, far, in, out float64) (float64, float64) {
	if in > out {
		in, out = out, in
	}
	if in > near {
		near = in
	}
	if out < far {
		far = out
	}
	return near, far
}

func (w *walk) visit(at uint32) {
	n := &w.Tree.Nodes[at]
	if n.Count == 0 {
		w.scan(n.From, n.To)
		return
	}
	var room [8]float64
	entries := room[:n.Count]
	for i := range entries {
		entries[i] = w.enter(&w.boxes[int(n.Child)+i])
	}
	for {
		next, least := -1, w.before
		for i, t := range entries {
			if t < least {
				next, least = i, t
			}
		}
		if next < 0 {
			return
		}
		entries[next] = math.Inf(1)
		w.visit(n.Child + uint32(next))
	}
}

func (w *walk) scan(from, to uint32) {
	dir := w.ray.Dir.Scale(w.perUnit)
	for i := from; i < to; i++ {
		center, r := w.Points[i].Sub(w.ray.Origin), w.Radii[i]
		along := center.Dot(dir)
		aside := center.Sub(dir.Scale(along))
		spare := r*r - aside.Dot(aside)
		if spare <= 0 {
			continue
		}
		x := touch{t: (along - math.Sqrt(spare)) * w.perUnit, point: i}
		if normal := geom.VecFrom(w.Normals[i]); normal != (geom.Vec3{}) {
			// Near an outline, a ray may pass the surface and yet meet the underside of a disc's rim.
			slant := normal.Dot(dir)
			if slant > 0 && slant < float64(w.bends[i]) {
				continue
			}
			past := normal.Dot(aside) / slant
			x.t, x.weight = (along+past)*w.perUnit, (spare-past*past)/(r*r)
			if !(x.weight > 0) || math.Abs(along-w.after/w.perUnit) < 2*r {
				continue
			}
		}
		if !(x.t > w.after && x.t < w.before) {
			continue
		}
		if x.t < w.first.t {
			w.first, w.before = x, x.t+r*w.perUnit
		}
		w.touches[min(w.count, len(w.touches)-1)], w.count = x, min(w.count+1, len(w.touches))
	}
}
