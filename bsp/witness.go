package bsp

import (
	"math"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
)

// witness is a point strictly inside a cell, off the surface, with the number of times that the surface
// winds around it. It tells whether a leaf is solid even where shells overlap, which the side of the
// last face does not. A cell too thin to hold a float64 point has none.
type witness struct {
	at      geom.Vec3
	winding int
	known   bool
}

// attempts is how many points are tried as a cell's witness.
const attempts = 4

// scatter returns the next of a fixed sequence of numbers between 0.5 and 1.5 that follow no pattern.
func scatter(state *uint64) float64 {
	*state = *state*6364136223846793005 + 1442695040888963407
	return 0.5 + float64(*state>>11)*0x1p-53
}

// outsideWitness returns a witness between the bounds of the surface and the walls of the first cell.
func outsideWitness(r *region, bounds geom.Box) witness {
	margin, state := r.cell.Bounds().Max.Sub(bounds.Max).Scale(0.5), uint64(1)
	return witness{at: bounds.Max.Add(margin.Mul(geom.V(scatter(&state), scatter(&state), scatter(&state)))), known: true}
}

// into returns a witness for a part of the cell, given the faces in the whole of it.
func (w witness) into(part poly.Cell, faces []fragment) witness {
	if !w.known || part.Holds(w.at) {
		return w
	}
	state := math.Float64bits(w.at.X)
	for range attempts {
		var sum geom.Vec3
		base, total := part[0].Corners[0].At, 0.0
		for _, face := range part {
			for _, corner := range face.Corners {
				weight := scatter(&state)
				sum, total = sum.Add(corner.At.Sub(base).Scale(weight)), total+weight
			}
		}
		if to := base.Add(sum.Scale(1 / total)); part.Holds(to) {
			if change, ok := windingChange(w.at, to, faces); ok {
				return witness{to, w.winding + change, true}
			}
		}
	}
	return witness{}
}

// windingChange counts the faces entered less those left between two points of a cell. It fails if the
// way grazes an edge or ends in the plane of a face. A triangle has one fragment in the cell at most, so
// the whole triangle can stand for it.
func windingChange(from, to geom.Vec3, faces []fragment) (change int, ok bool) {
	for i := range faces {
		face := &faces[i]
		after := face.Plane.PointSide(to)
		if after == 0 {
			return 0, false
		}
		if face.Plane.PointSide(from) != -after {
			continue
		}
		t, grazes, misses := &face.source.triangle, false, false
		for k := 0; k < 3 && !misses; k++ {
			turn := geom.Orient3D(from, t[k], t[(k+1)%3], to)
			grazes, misses = grazes || turn == 0, turn == -after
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
