package mend

import (
	"context"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// Crossings returns the pairs of triangles of m that have a point in common besides the vertex or edge that
// they share, in an order that does not depend on the number of workers.
func Crossings(ctx context.Context, m *geom.Mesh) ([][2]int32, error) {
	if len(m.Triangles) == 0 {
		return nil, nil
	}
	const levels = 4
	tree := bvh.NewMesh(m, bvh.ScaleFor(m.Bounds())).Tree
	shares := bvh.Between(tree, tree).Divide(nil, levels)
	found := make([][][2]int32, len(shares))
	err := parallel.For(ctx, len(shares), func(_, k int) error {
		// Pairs come leaf by leaf, so few triangles are in use at a time.
		var recent [256]struct {
			name int32 // the triangle plus one
			face triangle.Face
		}
		faceOf := func(t int32) *triangle.Face {
			entry := &recent[uint8(t)]
			if entry.name != t+1 {
				entry.name, entry.face = t+1, triangle.FaceOf(m, t)
			}
			return &entry.face
		}
		visits := 0
		shares[k].Run(func(i int32, others []int32) bool {
			face := *faceOf(i)
			for _, j := range others {
				if face.Meets(faceOf(j)) {
					found[k] = append(found[k], [2]int32{i, j})
				}
			}
			visits++
			return visits%1024 != 0 || ctx.Err() == nil
		})
		return ctx.Err()
	})
	return slices.Concat(found...), err
}

// Unite returns the boundary of the points that a body winds around, with nothing buried. That is the body's
// own mesh, by its address, unless the surface meets itself or a shell lies in solid.
func Unite(ctx context.Context, body *boolean.Body) (*geom.Mesh, error) {
	m := &body.Mesh
	if !body.Unchecked && !body.SelfIntersecting {
		return m, nil
	}
	crossings, err := Crossings(ctx, m)
	if err != nil || len(crossings) == 0 && !(body.SelfIntersecting && nest(m).buries()) {
		return m, err
	}
	whole := boolean.Expr{Body: &boolean.Body{Mesh: *m, SelfIntersecting: true}, Transform: geom.Identity()}
	return boolean.Evaluate(ctx, &boolean.Expr{Op: boolean.Union, Children: []boolean.Expr{whole}})
}

// Same reports whether two meshes have the same volume and area, but for rounding.
func Same(a, b *geom.Mesh) bool {
	near := func(x, y float64) bool { return math.Abs(x-y) <= tolerance.Negligible*math.Abs(y) }
	return a == b || near(a.Volume(), b.Volume()) && near(a.Area(), b.Area())
}
