package pm

import (
	"math"

	"github.com/hewn3d/hewn/geom"
)

// VolumeIn returns the volume of the part of the solid in a box.
//
// Each leaf clips its triangles to its share of the box's column, and adds the signed prisms between
// those pieces and the box's floor, cut off at its ceiling. Leaves beside or below the box are skipped.
func (t *Tree) VolumeIn(box geom.Box) float64 {
	box = box.Intersect(t.root.box(t.slack))
	if box.IsEmpty() {
		return 0
	}
	column := box
	column.Max.Z = math.Inf(1)
	return t.prisms(t.nodes[0], t.root, column, box.Min.Z, box.Max.Z) / 6
}

// prisms returns six times the volume under the surface within share, whose top is left open so
// that a level face between two cells counts once.
func (t *Tree) prisms(n node, c cube, share geom.Box, floor, ceiling float64) (sum float64) {
	if n.kind() == branch {
		for i := range 8 {
			if child := t.nodes[n.value()+i]; child.kind() != Uniform {
				part := geom.Box{Min: geom.Box{Min: share.Min, Max: share.Min.Max(c.center)}.Corner(i),
					Max: geom.Box{Min: share.Max.Min(c.center), Max: share.Max}.Corner(i)}
				if !part.IsEmpty() {
					sum += t.prisms(child, c.child(i), part, floor, ceiling)
				}
			}
		}
	}
	for _, triangle := range t.triangles(n) {
		var one, other [16]geom.Vec3
		one[0], one[1], one[2] = t.Mesh.Triangle(int(triangle))
		piece := one[:3]
		for axis := range 3 {
			piece = clip(other[:0], piece, axis, share.Min.At(axis), true)
			piece = clip(one[:0], piece, axis, share.Max.At(axis), false)
		}
		sum += prism(piece, floor)
		if share.Max.Z > ceiling {
			sum -= prism(clip(other[:0], piece, 2, ceiling, true), ceiling)
		}
	}
	return sum
}

func prism(polygon []geom.Vec3, floor float64) (sixfold float64) {
	for i := 2; i < len(polygon); i++ {
		a, b, c := polygon[0], polygon[i-1], polygon[i]
		sixfold += b.Sub(a).Cross(c.Sub(a)).Z * ((a.Z - floor) + (b.Z - floor) + (c.Z - floor))
	}
	return sixfold
}

// clip appends to dst the part of a polygon that is at or above a level, or else the part below it.
func clip(dst, polygon []geom.Vec3, axis int, level float64, above bool) []geom.Vec3 {
	if len(polygon) == 0 {
		return dst
	}
	p := polygon[len(polygon)-1]
	for _, q := range polygon {
		from, to := p.At(axis), q.At(axis)
		if (from >= level) != (to >= level) {
			dst = append(dst, p.Add(q.Sub(p).Scale((level-from)/(to-from))).With(axis, level))
		}
		if (to >= level) == above {
			dst = append(dst, q)
		}
		p = q
	}
	return dst
}
