package convex

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/parallel"
)

// maxPairs bounds the number of convex pieces in a sum.
const maxPairs = 250_000

// Sum returns closed meshes whose union is the Minkowski sum of the solids that a and b enclose. If
// there is only one, it is convex. crowded says that most of them overlap those near them in the list.
func Sum(ctx context.Context, a, b *geom.Mesh) (parts []*geom.Mesh, crowded bool, err error) {
	meshes := [2]*geom.Mesh{a, b}
	var hulls [2]*geom.Mesh
	if err := parallel.For(ctx, 2, func(_, i int) (err error) {
		hulls[i], err = Hull(ctx, meshes[i].Vertices)
		return err
	}); err != nil || len(hulls[0].Triangles) == 0 || len(hulls[1].Triangles) == 0 {
		return nil, false, err
	}
	convexA, convexB := fills(a, hulls[0]), fills(b, hulls[1])
	switch {
	case convexA && convexB:
		parts, err = hullsOf(ctx, 1, func(int) []geom.Vec3 { return pairSums(hulls[0], hulls[1], func(p geom.Vec3) geom.Vec3 { return p }) })
	case convexA:
		parts, err = drawn(ctx, b, hulls[0])
	case convexB:
		parts, err = drawn(ctx, a, hulls[1])
	default:
		parts, err = paired(ctx, meshes)
	}
	return parts, !convexA && !convexB, err
}

// fills reports whether a solid is its hull, but for rounding.
func fills(m, hull *geom.Mesh) bool {
	agree := func(x, y float64) bool { return math.Abs(x-y) <= 10*tolerance.Strict*x }
	return agree(hull.Volume(), m.Volume()) && agree(hull.Area(), m.Area())
}

// hullsOf returns the hulls of n sets of points, without those that are flat.
func hullsOf(ctx context.Context, n int, points func(i int) []geom.Vec3) ([]*geom.Mesh, error) {
	hulls := make([]*geom.Mesh, n)
	if err := parallel.For(ctx, n, func(_, i int) (err error) {
		hulls[i], err = Hull(ctx, points(i))
		return err
	}); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(hulls, func(m *geom.Mesh) bool { return len(m.Triangles) == 0 }), nil
}

func moved(m *geom.Mesh, by geom.Vec3, place func(geom.Vec3) geom.Vec3) *geom.Mesh {
	image := &geom.Mesh{Vertices: make([]geom.Vec3, len(m.Vertices)), Triangles: m.Triangles}
	for i, v := range m.Vertices {
		image.Vertices[i] = place(v).Add(place(by))
	}
	return image
}

// drawn returns the parts of the sum of any solid and a convex one: see [pen].
func drawn(ctx context.Context, m, hull *geom.Mesh) ([]*geom.Mesh, error) {
	s, p, place := newSurface(m), newPen(hull), exactGrid(m.Bounds(), hull.Bounds())
	patches, err := s.patches(ctx)
	if err != nil {
		return nil, err
	}
	stars := s.stars()
	parts, err := hullsOf(ctx, len(patches), func(i int) []geom.Vec3 { return s.skin(patches[i].faces, stars, p, place) })
	return append(parts, moved(m, p.middle, place)), err
}

// paired returns the parts of the sum of two concave solids. Both are covered with convex pieces, and
// each pair of pieces is added. A cover may leave out the depths of a solid: where one solid and the
// other's reflection overlap while their surfaces do not meet, a shell of one lies in the other, so
// a copy of that other, moved to the shell, fills the gap.
func paired(ctx context.Context, meshes [2]*geom.Mesh) ([]*geom.Mesh, error) {
	var covers [2]cover
	if err := parallel.For(ctx, 2, func(_, i int) (err error) {
		covers[i], err = coverOf(ctx, meshes[i])
		return err
	}); err != nil {
		return nil, err
	}
	m, n := len(covers[0].pieces), len(covers[1].pieces)
	if m*n > maxPairs {
		return nil, fmt.Errorf("the operands of a Minkowski sum have %d and %d convex pieces, which is more than %d pairs; "+
			"give one of them fewer facets, or take its hull", m, n, maxPairs)
	}
	place := exactGrid(meshes[0].Bounds(), meshes[1].Bounds())
	parts, err := hullsOf(ctx, m*n, func(i int) []geom.Vec3 { return pairSums(covers[0].pieces[i/n], covers[1].pieces[i%n], place) })
	for i, c := range covers {
		for _, anchor := range covers[1-i].anchors {
			if c.hollow {
				parts = append(parts, moved(meshes[i], anchor, place))
			}
		}
	}
	return parts, err
}

// exactGrid returns a function that rounds points, by no more than their sum would be rounded, to
// where any two add without error. Faces of different pieces that should be flush then are.
func exactGrid(a, b geom.Box) func(geom.Vec3) geom.Vec3 {
	reach := a.Min.Abs().Max(a.Max.Abs()).Add(b.Min.Abs().Max(b.Max.Abs()))
	spacing := func(x float64) float64 {
		_, exponent := math.Frexp(x)
		return math.Ldexp(1, exponent-53)
	}
	step := geom.V(spacing(reach.X), spacing(reach.Y), spacing(reach.Z))
	return func(p geom.Vec3) geom.Vec3 {
		return geom.V(math.Round(p.X/step.X), math.Round(p.Y/step.Y), math.Round(p.Z/step.Z)).Mul(step)
	}
}

// pairSums returns the sums of a vertex from each piece, without most of those that cannot be
// vertices of their hull: a sum is one only if some direction has both its terms farthest.
func pairSums(a, b *geom.Mesh, place func(geom.Vec3) geom.Vec3) []geom.Vec3 {
	conesA, conesB := normalCones(a), normalCones(b)
	var sums []geom.Vec3
	for i, c := range conesA {
		p := place(a.Vertices[i])
		for j := range conesB {
			if c.overlaps(&conesB[j]) {
				sums = append(sums, p.Add(place(b.Vertices[j])))
			}
		}
	}
	return sums
}

// cone holds the directions within an acute angle of its axis, or all if it has no axis.
type cone struct {
	axis     geom.Vec3
	sin, cos float64
}

func (c *cone) overlaps(d *cone) bool { return c.axis.Dot(d.axis) >= c.cos*d.cos-c.sin*d.sin }

// normalCones returns for each vertex a cone around the directions in which it lies farthest.
func normalCones(piece *geom.Mesh) []cone {
	cones, angles := make([]cone, len(piece.Vertices)), make([]float64, len(piece.Vertices))
	normals, errorBounds := make([]geom.Vec3, len(piece.Triangles)), make([]float64, len(piece.Triangles))
	for i, t := range piece.Triangles {
		a, b, c := piece.Triangle(i)
		normal := b.Sub(a).Cross(c.Sub(a))
		normals[i], errorBounds[i] = normal.Unit(), tolerance.Angle+tolerance.Transform.Times(crossTerms(b.Sub(a), c.Sub(a)).Len())/normal.Len()
		for _, v := range t {
			cones[v].axis = cones[v].axis.Add(normals[i])
		}
	}
	for v := range cones {
		cones[v].axis = cones[v].axis.Unit()
	}
	for i, t := range piece.Triangles {
		for _, v := range t {
			angles[v] = max(angles[v], math.Acos(min(1, cones[v].axis.Dot(normals[i])))+errorBounds[i])
		}
	}
	for v, angle := range angles {
		if angle > 0 && angle < math.Pi/2 {
			cones[v].sin, cones[v].cos = math.Sincos(angle)
		} else {
			cones[v] = cone{sin: 1}
		}
	}
	return cones
}
