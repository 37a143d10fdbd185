package bsp

import (
	"math"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
)

// witness is a point strictly inside a cell, off the surface, with the number of times that the surface
// winds around it. It tells whether a leaf is solid even where shells overlap, which the side of the
// last face does not.
type witness struct {
	at      geom.Vec3
	fine    *poly.Point // stands for at in a cell too thin to hold a float64 point
	winding int
	known   bool
}

// attempts is how many points are tried as a cell's witness. The later ones are fine, since
// in a small cell every float64 point may lie in the plane of a face.
const attempts = 4

// scatter returns the next of a fixed sequence of numbers between 0.5 and 1.5 that follow no pattern.
func scatter(state *uint64) float64 {
	*state = *state*6364136223846793005 + 1442695040888963407
	return 0.5 + float64(*state>>11)/(1<<53)
}

// outsideWitness returns a witness between the bounds of the surface and the walls of the first cell.
func outsideWitness(r *region, bounds geom.Box) witness {
	margin, state := r.cell.Bounds().Max.Sub(bounds.Max).Scale(0.5), uint64(1)
	return witness{at: bounds.Max.Add(margin.Mul(geom.V(scatter(&state), scatter(&state), scatter(&state)))), known: true}
}

// into returns a witness for a part of the cell, given the faces in the whole of it.
func (w witness) into(part poly.Cell, faces []fragment) witness {
	if !w.known || w.fine == nil && part.Holds(w.at) {
		return w
	}
	state := math.Float64bits(w.at.X)
	for attempt := range attempts {
		var sum geom.Vec3
		base, total := part[0].Corners[0].At, 0.0
		for _, face := range part {
			for _, corner := range face.Corners {
				weight := scatter(&state)
				sum, total = sum.Add(corner.At.Sub(base).Scale(weight)), total+weight
			}
		}
		to := witness{at: base.Add(sum.Scale(1 / total)), known: true}
		if attempt >= attempts/2 || !part.Holds(to.at) {
			to.fine = part.InnerPoint(func() int64 { return int64(scatter(&state) * (1 << 30)) })
		}
		if change, ok := windingChange(w, to, faces); ok {
			to.winding = w.winding + change
			return to
		}
	}
	return witness{}
}

func (w witness) point() *poly.Point {
	if w.fine != nil {
		return w.fine
	}
	return poly.PointAt(w.at)
}

func (w witness) side(plane *poly.Plane) int {
	if w.fine != nil {
		return w.fine.Side(plane)
	}
	return plane.PointSide(w.at)
}

// passes tells on which side the line from w to another witness passes the edge from a to b.
func (w witness) passes(a, b geom.Vec3, to witness) int {
	if w.fine != nil || to.fine != nil {
		return poly.Orient(w.point(), poly.PointAt(a), poly.PointAt(b), to.point())
	}
	return geom.Orient3D(w.at, a, b, to.at)
}

// windingChange counts the faces entered less those left between two points of a cell. It fails if the
// way grazes an edge or ends in the plane of a face. A triangle has one fragment in the cell at most, so
// the whole triangle can stand for it. A fine witness has no float64 coordinates, and the way must stay
// within the cell, so the ray of package triangle will not do.
func windingChange(from, to witness, faces []fragment) (change int, ok bool) {
	for i := range faces {
		face := &faces[i]
		after := to.side(face.Plane)
		if after == 0 {
			return 0, false
		}
		if from.side(face.Plane) != -after {
			continue
		}
		t, grazes, misses := &face.source.triangle, false, false
		for k := 0; k < 3 && !misses; k++ {
			side := from.passes(t[k], t[(k+1)%3], to)
			grazes, misses = grazes || side == 0, side == -after
		}
		switch {
		case misses:
		case grazes:
			return 0, false
		default:
			change -= after
		}
	}
	return change, true
}
