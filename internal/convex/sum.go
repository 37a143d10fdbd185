package convex

import (
	"context"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
)

// maxPairs bounds the number of convex pieces in a sum.
const maxPairs = 250_000

// Sum returns closed meshes whose union is the Minkowski sum of the solids that a and b enclose.
// If there is only one, it is convex.
//
// Both solids are covered with convex pieces, and each pair of pieces is added. A cover may leave
// out the depths of a solid: where a and a reflected b overlap while their surfaces do not meet, a
// shell of one lies in the other, so a copy of that other, moved to the shell, fills the gap.
func Sum(ctx context.Context, a, b *geom.Mesh) ([]*geom.Mesh, error) {
	if len(a.Triangles) == 0 || len(b.Triangles) == 0 {
		return nil, nil
	}
	meshes := [2]*geom.Mesh{a, b}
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
	place := func(p geom.Vec3) geom.Vec3 { return p }
	if m*n > 1 {
		place = exactGrid(a.Bounds(), b.Bounds())
	}
	sums := make([]*geom.Mesh, m*n)
	if err := parallel.For(ctx, len(sums), func(_, i int) (err error) {
		sums[i], err = Hull(ctx, pairSums(covers[0].pieces[i/n], covers[1].pieces[i%n], place))
		return err
	}); err != nil {
		return nil, err
	}
	var parts []*geom.Mesh
	for i, c := range covers {
		if !c.hollow {
			continue
		}
		for _, anchor := range covers[1-i].anchors {
			moved := &geom.Mesh{Triangles: meshes[i].Triangles}
			for _, v := range meshes[i].Vertices {
				moved.Vertices = append(moved.Vertices, place(v).Add(place(anchor)))
			}
			parts = append(parts, moved)
		}
	}
	for _, sum := range sums {
		if len(sum.Triangles) > 0 {
			parts = append(parts, sum)
		}
	}
	return parts, nil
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
	normals, doubts := make([]geom.Vec3, len(piece.Triangles)), make([]float64, len(piece.Triangles))
	for i, t := range piece.Triangles {
		a, b, c := piece.Triangle(i)
		normal := b.Sub(a).Cross(c.Sub(a))
		normals[i], doubts[i] = normal.Unit(), 1e-7+0x1p-48*crossTerms(b.Sub(a), c.Sub(a)).Len()/normal.Len()
		for _, v := range t {
			cones[v].axis = cones[v].axis.Add(normals[i])
		}
	}
	for v := range cones {
		cones[v].axis = cones[v].axis.Unit()
	}
	for i, t := range piece.Triangles {
		for _, v := range t {
			angles[v] = max(angles[v], math.Acos(min(1, cones[v].axis.Dot(normals[i])))+doubts[i])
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
