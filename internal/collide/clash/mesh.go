package clash

import (
	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// fragment is a convex piece of a triangle.
type fragment struct {
	corners []geom.Vec3
	plane   *geom.Plane
	area    float64
}

// meshExpr returns a solid as an expression of halfspaces: a BSP tree that grows only where cells look
// at it, so the far side of a scan costs next to nothing.
func meshExpr(solid *brep.Solid, t geom.Transform, negated bool) expr {
	fragments, bounds := fragmentsOf(solid.Mesh()), solid.Bounds()
	if len(fragments) == 0 {
		return constant(negated)
	}
	s := bspBuilder{negated, thicknessFor(bounds), solid, t}
	hull := halfspaces(t, negated, append(boxPlanes(bounds), s.supportPlanes(fragments)...)...)
	return intersectionOf(negated, append(hull, s.split(fragments, &bounds))...)
}

// thicknessFor returns the distance within which a point of a mesh counts as on a plane.
func thicknessFor(bounds geom.Box) float64 { return tolerance.Plane.Of(bounds) / 2 }

// fragmentsOf returns the triangles of a mesh that have a plane.
func fragmentsOf(m *geom.Mesh) []fragment {
	thickness := thicknessFor(m.Bounds())
	corners := make([][3]geom.Vec3, len(m.Triangles))
	planes := make([]geom.Plane, len(m.Triangles))
	fragments := make([]fragment, 0, len(m.Triangles))
	for i := range m.Triangles {
		a, b, c := m.Triangle(i)
		corners[i] = [3]geom.Vec3{a, b, c}
		planes[i] = geom.PlaneThrough(a, b, c)
		if area := polygonArea(corners[i][:]); area > thickness*(b.Sub(a).Len()+c.Sub(a).Len()) {
			fragments = append(fragments, fragment{corners[i][:], &planes[i], area})
		}
	}
	return fragments
}

func polygonArea(corners []geom.Vec3) float64 {
	var sum geom.Vec3
	for i := 2; i < len(corners); i++ {
		sum = sum.Add(corners[i-1].Sub(corners[0]).Cross(corners[i].Sub(corners[0])))
	}
	return sum.Len() / 2
}

func (f fragment) center() (sum geom.Vec3) {
	for _, p := range f.corners {
		sum = sum.Add(p)
	}
	return sum.Scale(1 / float64(len(f.corners)))
}

// boundsAndMean returns the bounds of some fragments and the mean of their centres.
func boundsAndMean(fragments []fragment) (bounds geom.Box, mean geom.Vec3) {
	bounds = geom.BoxOf()
	for _, f := range fragments {
		for _, p := range f.corners {
			if !bounds.Contains(p) {
				bounds = bounds.Extend(p)
			}
		}
		mean = mean.Add(f.center())
	}
	return bounds, mean.Scale(1 / float64(len(fragments)))
}

// sheetExpr returns the union of triangles, as a bounding volume hierarchy that is built lazily.
func sheetExpr(fragments []fragment, t geom.Transform) expr {
	if len(fragments) == 0 {
		return nowhere
	}
	bounds, mean := boundsAndMean(fragments)
	return lazy(new(t.Box(bounds)), false, func() expr {
		if len(fragments) == 1 {
			f := fragments[0]
			planes := []geom.Plane{*f.plane, f.plane.Flip()}
			for i, p := range f.corners {
				out := f.corners[(i+1)%3].Sub(p).Cross(f.plane.Normal).Unit()
				planes = append(planes, geom.Plane{Normal: out, Offset: out.Dot(p)})
			}
			sides := halfspaces(t, false, planes...)
			for _, side := range sides {
				side[0].Index.open = true
			}
			return intersectionOf(false, sides...)
		}
		axis := bounds.Size().MajorAxis()
		n := 0
		for i, f := range fragments {
			if f.center().At(axis) < mean.At(axis) {
				fragments[i], fragments[n] = fragments[n], f
				n++
			}
		}
		if n == 0 || n == len(fragments) {
			n = len(fragments) / 2
		}
		return unionOf(false, sheetExpr(fragments[:n], t), sheetExpr(fragments[n:], t))
	})
}
