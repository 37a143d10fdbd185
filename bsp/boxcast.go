package bsp

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// passage gathers when a moving box overlaps each of some halfspaces that hold a convex region.
type passage struct {
	contact
	leaves float64 // when it ceases to be a skin deep in all of them
}

// meetBox casts the box against the region behind the walls. They overlap unless a wall parts them, or
// a plane along an axis through one of the region's edges, or a plane square to an axis through one of its
// corners. Those are sums of two or three walls with positive weights; any such sum holds the region, so
// there is no need to know which edges and corners it really has.
func (m *mover) meetBox(walls []geom.Plane) (contact, bool) {
	never := math.Inf(-1)
	p := passage{contact: contact{time: never, stop: never, runnerUp: never}, leaves: 1}
	for _, wall := range walls {
		if !m.pass(&p, wall) {
			return contact{}, false
		}
	}
	if p.time > m.best.time || !m.passEdges(&p, walls) || !m.passCorners(&p, walls) {
		return contact{}, false
	}
	if p.time < 0 {
		p.time = never
	}
	_, exists := nearestBehind(walls, m.At(max(0, p.time)), m.skin/65536)
	return p.contact, exists
}

// pass narrows the passage by a halfspace, and reports whether any of it is left.
func (m *mover) pass(p *passage, wall geom.Plane) bool {
	gap, speed := wall.Distance(m.Origin)-m.extent(wall.Normal), wall.Normal.Dot(m.Dir)
	switch {
	case speed > 0:
		p.leaves = min(p.leaves, -(gap+m.skin)/speed)
	case speed < 0:
		p.stop = max(p.stop, -gap/speed)
		if enters := -(gap + m.skin) / speed; enters > p.time {
			p.time, p.runnerUp, p.normal = enters, p.time, wall.Normal
		} else {
			p.runnerUp = max(p.runnerUp, enters)
		}
	case gap > -m.skin:
		return false
	}
	return max(p.time, 0) < p.leaves
}

func (m *mover) passEdges(p *passage, walls []geom.Plane) bool {
	for i, a := range walls {
		for _, b := range walls[:i] {
			for axis := range 3 {
				u, v := a.Normal.At(axis), b.Normal.At(axis)
				if u*v >= 0 {
					continue
				}
				u, v = math.Abs(u), math.Abs(v)
				sum := geom.Plane{Normal: a.Normal.Scale(v).Add(b.Normal.Scale(u)).With(axis, 0), Offset: a.Offset*v + b.Offset*u}
				if sum.Normal.MaxAbs() > tolerance.Parallel*(u+v) && !m.pass(p, sum.Unit()) {
					return false
				}
			}
		}
	}
	return true
}

func (m *mover) passCorners(p *passage, walls []geom.Plane) bool {
	for i, a := range walls {
		for j, b := range walls[:i] {
			ab := a.Normal.Cross(b.Normal)
			for _, c := range walls[:j] {
				det := ab.Dot(c.Normal)
				if math.Abs(det) < tolerance.Strict {
					continue
				}
				// Each row holds the weights with which the three normals add up to det along an axis.
				bc, ca := b.Normal.Cross(c.Normal), c.Normal.Cross(a.Normal)
				for axis, w := range [3]geom.Vec3{{X: bc.X, Y: ca.X, Z: ab.X}, {X: bc.Y, Y: ca.Y, Z: ab.Y}, {X: bc.Z, Y: ca.Z, Z: ab.Z}} {
					if w.X*w.Y <= 0 || w.Y*w.Z <= 0 {
						continue
					}
					// Where walls are nearly parallel the weights are unsure, so the plane errs outward.
					offsets := geom.V(a.Offset, b.Offset, c.Offset)
					errorBound := tolerance.Sum.Times(offsets.MaxAbs() + m.Origin.MaxAbs())
					square := geom.Plane{
						Normal: geom.Vec3{}.With(axis, math.Copysign(1, w.X*det)),
						Offset: (w.Abs().Dot(offsets) + errorBound) / math.Abs(det),
					}
					if !m.pass(p, square) {
						return false
					}
				}
			}
		}
	}
	return true
}
