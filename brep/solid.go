// Package brep is the boundary model: a solid as the closed surface around it.
//
// A [Solid] is an immutable two-manifold. Get one from a mesh with [FromMesh], which repairs what
// it can; from an expression with csg.ToBrep; or edge by edge with an [Editor]. Combine solids
// exactly with [Union], [Intersection] and [Difference], measure them, and walk their shells,
// faces, loops and halfedges. A Solid is safe for concurrent use.
package brep

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/halfedge"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/geometry/rounding"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
	"github.com/hewn3d/hewn/material"
)

// Solid is a volume with a closed boundary. The zero value is the empty solid.
//
// It is stored as triangles. Faces and their halfedges are worked out when first asked for.
type Solid struct {
	sealed

	once     sync.Once
	topology *topology

	treeOnce sync.Once
	tree     *bvh.Mesh

	united atomic.Pointer[Solid]
}

type sealed = boolean.Sealed

// newSolid returns the solid of a two-manifold. selfIntersecting says that its shells may overlap.
func newSolid(m *geom.Mesh, selfIntersecting bool) *Solid {
	s := &Solid{}
	*s.body() = boolean.Body{Mesh: *m, SelfIntersecting: selfIntersecting}
	return s
}

// with returns a solid like s that has another mesh.
func (s *Solid) with(m *geom.Mesh) *Solid {
	other := &Solid{}
	*other.body() = *s.body()
	other.body().Mesh = *m
	return other
}

func (s *Solid) body() *boolean.Body { return boolean.Open(&s.sealed) }
func (s *Solid) stored() *geom.Mesh  { return &s.body().Mesh }

// Mesh returns the boundary as triangles, with every edge between exactly two of them. Parts that
// touch have vertices of their own. The mesh shares memory with s and must not be changed.
func (s *Solid) Mesh() *geom.Mesh {
	m := *s.stored()
	return &m
}

// Mesh32 is [Solid.Mesh] with every coordinate rounded to float32, as an STL file or a graphics card
// needs. The mesh stays closed, also for a reader that joins corners by their position. Where rounding would
// flatten a triangle or make the surface meet itself, the surface moves by a few steps of float32.
func (s *Solid) Mesh32() *geom.Mesh {
	m, _, _ := rounding.Float32(context.Background(), s.body(), false) // it fails only if the context ends
	return m
}

// IsEmpty reports whether s has no boundary.
func (s *Solid) IsEmpty() bool { return len(s.stored().Triangles) == 0 }

// Bounds returns the least box that holds s.
func (s *Solid) Bounds() geom.Box { return geom.BoxOf(s.stored().Vertices...) }

// Contains reports whether p lies inside s. Cavities are outside, and shells that overlap count as
// their union. The answer is exact; a point on the boundary is taken as moved a vanishing step along +Z,
// then +X, then +Y, so of two solids that share a face just one contains it.
//
// The first call builds a tree of boxes, of about 40 bytes a triangle. Later calls allocate nothing.
func (s *Solid) Contains(p geom.Vec3) bool {
	s.treeOnce.Do(func() { s.tree = bvh.NewMesh(s.stored(), bvh.ScaleFor(s.Bounds())) })
	return s.tree.Winding(p) > 0
}

// Volume returns the volume of s, as in [Solid.Mass].
func (s *Solid) Volume() float64 { return s.Mass().Volume }

// Area returns the area of the boundary, with any that is buried: see [Solid.United].
func (s *Solid) Area() float64 { return s.stored().Area() }

// Transform returns the image of s under t, which may stretch, shear or mirror it. A transform
// that has no inverse gives the empty solid.
func (s *Solid) Transform(t geom.Transform) *Solid {
	if _, ok := t.Inverse(); !ok {
		return &Solid{}
	}
	return s.with(s.stored().Transform(t))
}

// WithMaterial returns s with m on every face that has no material yet.
func (s *Solid) WithMaterial(m *material.Material) *Solid {
	if m == nil {
		return s
	}
	painted := s.with(s.stored())
	painted.stored().Materials = make([]*material.Material, len(s.stored().Triangles))
	for i := range painted.stored().Materials {
		painted.stored().Materials[i] = s.stored().Material(i)
		if s.stored().Material(i) == nil {
			painted.stored().Materials[i] = m
		}
	}
	return painted
}

// Validate checks that s is a closed, oriented two-manifold: every edge lies between two triangles
// that run along it in opposite directions, the triangles at every vertex form one fan, and the
// faces, loops and shells agree with the Euler-Poincaré formula. It does not look for crossings.
func (s *Solid) Validate() error {
	m := s.stored()
	if err := m.Validate(); err != nil {
		return err
	}
	pairs := halfedge.Pair(m.Triangles, len(m.Vertices))
	if pairs.Open > 0 {
		return (*OpenError)(mend.Open(m, pairs))
	}
	if len(pairs.Crowded) > 0 {
		return fmt.Errorf("more than two triangles meet at the edge from %v", m.Vertices[halfedge.From(m.Triangles, pairs.Crowded[0])])
	}
	if extra := halfedge.ExtraFans(m.Triangles, pairs.Twins, 0, len(m.Vertices)); len(extra) > 0 {
		return fmt.Errorf("separate surfaces share the vertex at %v", m.Vertices[halfedge.From(m.Triangles, extra[0])])
	}
	if halfedge.UsedVertices(m) != len(m.Vertices) {
		return errors.New("a vertex belongs to no triangle")
	}
	return s.faces().validate(s.Genus())
}
