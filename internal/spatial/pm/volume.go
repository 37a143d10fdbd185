package pm

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
)

// VolumeIn returns the volume of the part of the solid in a box.
//
// It sums the signed prisms between the surface and the box's floor, cut off at its ceiling. A triangle
// within the box's column counts in the leaf of its first corner. Any other is clipped to each leaf's share of
// the column. Leaves beside or below the box are skipped.
func (t *Tree) VolumeIn(box geom.Box) float64 {
	box = box.Intersect(t.root.box(t.slack))
	if box.IsEmpty() {
		return 0
	}
	c := column{t, box, box.Max.Z}
	c.box.Max.Z = math.Inf(1)
	return c.prisms(t.nodes[0], t.root, c.box) / 6
}

// column is the space above the floor of a box.
type column struct {
	*Tree
	box     geom.Box
	ceiling float64
}

// prisms returns six times the volume under the surface within share.
func (c *column) prisms(n node, at cube, share geom.Box) (sum float64) {
	if n.kind() == branch {
		for i := range 8 {
			if child := c.nodes[n.value()+i]; child.kind() != Uniform {
				part := geom.Box{Min: geom.Box{Min: share.Min, Max: share.Min.Max(at.center)}.Corner(i),
					Max: geom.Box{Min: share.Max.Min(at.center), Max: share.Max}.Corner(i)}
				if !part.IsEmpty() {
					sum += c.prisms(child, at.child(i), part)
				}
			}
		}
		return sum
	}
	var one, other [16]geom.Vec3
	for _, index := range c.triangles(n) {
		one[0], one[1], one[2] = c.Mesh.Triangle(int(index))
		piece, spare := one[:3], other[:0]
		switch top := share.Max.Z; {
		case holds(&c.box, one[0]) && holds(&c.box, one[1]) && holds(&c.box, one[2]):
			if !holds(&share, one[0]) {
				continue
			}
		case one[0].Z == top && one[1].Z == top && one[2].Z == top: // it counts in the cell above
			continue
		default:
			for _, face := range facesOf(&share) {
				piece, spare = triangle.Clip(spare[:0], piece, face, 0), piece
			}
		}
		sum += prism(piece, c.box.Min.Z)
		sum -= prism(triangle.Clip(spare[:0], piece, geom.Plane{Normal: geom.Vec3{Z: -1}, Offset: -c.ceiling}, 0), c.ceiling)
	}
	return sum
}

// holds is Contains for a box without its upper faces, so that one of two neighbours holds each point.
func holds(box *geom.Box, p geom.Vec3) bool {
	return p.X >= box.Min.X && p.X < box.Max.X && p.Y >= box.Min.Y && p.Y < box.Max.Y && p.Z >= box.Min.Z && p.Z < box.Max.Z
}

func facesOf(box *geom.Box) [6]geom.Plane {
	return [6]geom.Plane{
		{Normal: geom.Vec3{X: -1}, Offset: -box.Min.X}, {Normal: geom.Vec3{X: 1}, Offset: box.Max.X},
		{Normal: geom.Vec3{Y: -1}, Offset: -box.Min.Y}, {Normal: geom.Vec3{Y: 1}, Offset: box.Max.Y},
		{Normal: geom.Vec3{Z: -1}, Offset: -box.Min.Z}, {Normal: geom.Vec3{Z: 1}, Offset: box.Max.Z},
	}
}

func prism(polygon []geom.Vec3, floor float64) (sixfold float64) {
	for i := 2; i < len(polygon); i++ {
		a, b, c := polygon[0], polygon[i-1], polygon[i]
		sixfold += b.Sub(a).Cross(c.Sub(a)).Z * ((a.Z - floor) + (b.Z - floor) + (c.Z - floor))
	}
	return sixfold
}
