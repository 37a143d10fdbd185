package bsp

import (
	"context"
	"errors"
	"fmt"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// Options adjusts [FromMesh]. The zero value is the usual choice.
type Options struct {
	// FirstFace splits every cell by the first face in it, instead of by the plane of least expected
	// cost. It makes far worse trees, and is there to compare with.
	FirstFace bool
}

// ErrOpen is the error of [FromMesh] for a mesh that does not enclose a solid. It wraps [geom.ErrOpenMesh].
var ErrOpen = fmt.Errorf("%w, or its triangles do not all face the same way", geom.ErrOpenMesh)

// FromMesh returns the solid that a mesh encloses, with its triangles' materials. The mesh is mended as by
// brep.FromMesh. Shells may touch, overlap and cross themselves: a point is solid if the surface winds around
// it at least once, and faces that are buried disappear. The tree does not depend on the number of workers.
func FromMesh(ctx context.Context, mesh *geom.Mesh, options Options) (*Solid, error) {
	mended, err := mend.Solid(ctx, mesh, mend.Options{})
	if open, ok := errors.AsType[*mend.OpenError](err); ok {
		return nil, fmt.Errorf("%w: %d edges have no partner", ErrOpen, open.Edges)
	}
	if err != nil {
		return nil, err
	}
	mesh = mended.Body.Mesh.Weld()
	vertices := make([]*poly.Vertex, len(mesh.Vertices))
	for i, p := range mesh.Vertices {
		vertices[i] = poly.NewVertex(p)
	}
	b := builder{ctx: ctx, options: options}
	sources, faces := make([]source, len(mesh.Triangles)), make([]fragment, 0, len(mesh.Triangles))
	for i, t := range mesh.Triangles {
		if face, ok := poly.Triangle(vertices[t[0]], vertices[t[1]], vertices[t[2]]); ok {
			sources[i] = source{[3]geom.Vec3{mesh.Vertices[t[0]], mesh.Vertices[t[1]], mesh.Vertices[t[2]]}, mesh.Material(i)}
			faces = append(faces, fragment{face, &sources[i], face.Area()})
			b.painted = b.painted || mesh.Material(i) != nil
		}
	}
	if len(faces) == 0 {
		return &Solid{}, ctx.Err()
	}
	bounds := mesh.Bounds()
	if tolerance.Magnitude(bounds) > greatest {
		return nil, fmt.Errorf("the mesh has a coordinate beyond %g", greatest)
	}
	whole := b.whole(bounds, faces)
	whole.witness = outsideWitness(whole, bounds)
	root := b.build(whole)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newSolid(root, bounds), nil
}
