package pm

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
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
		return sum
	}
	var one, other [16]geom.Vec3
	faces := [6]geom.Plane{
		{Normal: geom.Vec3{X: -1}, Offset: -share.Min.X}, {Normal: geom.Vec3{X: 1}, Offset: share.Max.X},
		{Normal: geom.Vec3{Y: -1}, Offset: -share.Min.Y}, {Normal: geom.Vec3{Y: 1}, Offset: share.Max.Y},
		{Normal: geom.Vec3{Z: -1}, Offset: -share.Min.Z}, {Normal: geom.Vec3{Z: 1}, Offset: share.Max.Z},
	}
	for _, index := range t.triangles(n) {
		one[0], one[1], one[2] = t.Mesh.Triangle(int(index))
		if top := share.Max.Z; one[0].Z == top && one[1].Z == top && one[2].Z == top {
			continue
		}
		piece, spare := one[:3], other[:0]
		a, b, c := one[0], one[1], one[2]
		for i := 0; i < len(faces) && len(piece) > 0; i++ {
			if face := &faces[i]; face.Distance(a) > 0 || face.Distance(b) > 0 || face.Distance(c) > 0 {
				piece, spare = triangle.Clip(spare[:0], piece, *face, 0), piece
			}
		}
		sum += prism(piece, floor)
		if share.Max.Z > ceiling {
			sum -= prism(triangle.Clip(spare[:0], piece, geom.Plane{Normal: geom.Vec3{Z: -1}, Offset: -ceiling}, 0), ceiling)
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
