package triangle

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// view returns an axis along which t has area, if there is one, and whether it faces up that axis or down.
func (t *Triangle) view() (axis, facing int) {
	axis = t.Normal().MajorAxis()
	for range 3 {
		facing = orientAlong(axis, t[0], t[1], t[2])
		if facing != 0 {
			break
		}
		axis = (axis + 1) % 3
	}
	return axis, facing
}

func orientAlong(axis int, a, b, c geom.Vec3) int {
	switch axis {
	case 0:
		return geom.Orient2D(geom.V2(a.Y, a.Z), geom.V2(b.Y, b.Z), geom.V2(c.Y, c.Z))
	case 1:
		return geom.Orient2D(geom.V2(a.Z, a.X), geom.V2(b.Z, b.X), geom.V2(c.Z, c.X))
	}
	return geom.Orient2D(a.XY(), b.XY(), c.XY())
}

// Face is a triangle of a mesh, made ready for [Face.Meets].
type Face struct {
	at           Triangle
	names        [3]uint32
	axis, facing int
	bounds       geom.Box
}

// FaceOf returns triangle i of m.
func FaceOf(m *geom.Mesh, i int32) Face {
	f := Face{at: Of(m, int(i)), names: m.Triangles[i]}
	f.axis, f.facing = f.at.view()
	f.bounds = geom.Box{Min: f.at[0].Min(f.at[1]).Min(f.at[2]), Max: f.at[0].Max(f.at[1]).Max(f.at[2])}
	return f
}

// IsFlat reports whether the corners of f are in line.
func (f *Face) IsFlat() bool { return f.facing == 0 }

// Meets reports, exactly, whether two triangles of a mesh have a point in common besides the vertex or
// the edge that they share by index. A flat triangle meets nothing.
func (f *Face) Meets(g *Face) bool {
	if !f.bounds.Overlaps(g.bounds) || f.IsFlat() || g.IsFlat() {
		return false
	}
	ours, theirs := f.sharedWith(g), g.sharedWith(f)
	if f.separates(g, ours, theirs) || g.separates(f, theirs, ours) {
		return false
	}
	switch own := slices.Index(theirs[:], false); {
	case own < 0:
		return true
	case theirs[(own+1)%3] && theirs[(own+2)%3]:
		return geom.Orient3D(f.at[0], f.at[1], f.at[2], g.at[own]) == 0
	}
	return f.pierces(g, ours) || g.pierces(f, theirs)
}

func (f *Face) sharedWith(g *Face) (shared [3]bool) {
	for k, v := range f.names {
		shared[k] = v == g.names[0] || v == g.names[1] || v == g.names[2]
	}
	return shared
}

// separates reports whether, seen along f's axis, an edge of f has all of g beyond it but the shared corners.
// That settles nearly all neighbours, without the long arithmetic that points in one plane need.
func (f *Face) separates(g *Face, ours, theirs [3]bool) bool {
	for k := range 3 {
		beyond := !ours[(k+2)%3]
		for i := 0; beyond && i < 3; i++ {
			beyond = theirs[i] || orientAlong(f.axis, f.at[k], f.at[(k+1)%3], g.at[i]) == -f.facing
		}
		if beyond {
			return true
		}
	}
	return false
}

// pierces reports whether an edge of f that has no shared end meets g.
func (f *Face) pierces(g *Face, shared [3]bool) bool {
	var sides [3]int
	for k, p := range f.at {
		if !shared[k] {
			sides[k] = geom.Orient3D(g.at[0], g.at[1], g.at[2], p)
		}
	}
	for k := range 3 {
		next := (k + 1) % 3
		p, q := f.at[k], f.at[next]
		switch {
		case shared[k] || shared[next] || sides[k]*sides[next] > 0:
		case sides[k] == sides[next]:
			if g.meetsInPlane(p, q) {
				return true
			}
		default:
			u, v, w := geom.Orient3D(p, q, g.at[0], g.at[1]), geom.Orient3D(p, q, g.at[1], g.at[2]), geom.Orient3D(p, q, g.at[2], g.at[0])
			if min(u, v, w) >= 0 || max(u, v, w) <= 0 {
				return true
			}
		}
	}
	return false
}

// meetsInPlane reports whether f meets a segment in its plane: whether the line of neither parts them.
func (f *Face) meetsInPlane(p, q geom.Vec3) bool {
	sum := 0
	for k, a := range f.at {
		b := f.at[(k+1)%3]
		if orientAlong(f.axis, a, b, p) == -f.facing && orientAlong(f.axis, a, b, q) == -f.facing {
			return false
		}
		sum += orientAlong(f.axis, p, q, a)
	}
	return sum != 3 && sum != -3
}
