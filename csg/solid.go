// Package csg describes solids as expressions: primitives, placed by affine transforms and combined
// by union, intersection and difference.
//
// A [Solid] is an immutable value, cheap to make and to copy. Use one in several places and it is
// stored once. Nothing is computed until the solid is traced or converted to another form.
//
// Constructors return no error. A bad argument gives a solid that carries its fault through every
// operation, to be reported by [Solid.Err] and by whatever evaluates it.
//
// Operations are regularized: solids that touch are joined without a wall between them, and a cut
// that is flush with a face leaves no skin.
package csg

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
)

// Solid is a set of points in space. The zero value is the empty solid. Two solids are == if one is
// a copy of the other.
type Solid graph.Handle

func solid(n *graph.Node) Solid { return Solid(graph.Wrap(n)) }

// Err returns the first fault in the arguments that s was made from, or nil.
func (s Solid) Err() error { return graph.Of(s).Err }

// Bounds returns a box that holds s. It is found without evaluating s, so it may be loose. It is
// infinite around a halfspace, and empty for the empty solid.
func (s Solid) Bounds() geom.Box { return graph.Of(s).Bounds }

// Transform returns the image of s under t, which may stretch, shear or mirror it. A transform that
// flattens space gives the empty solid, and one that is [geom.Transform.Unset] is a fault.
func (s Solid) Transform(t geom.Transform) Solid { return solid(graph.Place(graph.Of(s), t)) }

// WithMaterial returns s with m on every part that has no material yet. See also [Solid.Repaint].
func (s Solid) WithMaterial(m *material.Material) Solid {
	return solid(graph.WithStyle(graph.Of(s), graph.Style{Material: m}))
}

// WithLabel returns s with a label, such as a file and line, on every part that has none yet. A ray
// reports the label of the primitive that it hits.
func (s Solid) WithLabel(label string) Solid {
	return solid(graph.WithStyle(graph.Of(s), graph.Style{Label: label}))
}

// WithCrease returns s with its meshes and polyhedra shaded smoothly across edges that bend by less
// than the angle, where no angle is set yet. Zero is flat. Without an angle, a mesh is shaded by its
// own normals, or flat if it has none.
func (s Solid) WithCrease(degrees float64) Solid {
	if !(degrees >= 0) {
		return solid(graph.Fail("the crease angle is %g; it must be 0 or more", degrees))
	}
	return solid(graph.WithStyle(graph.Of(s), graph.Style{Crease: degrees, HasCrease: true}))
}

// Union returns the points that lie in any of the solids.
func Union(solids ...Solid) Solid { return combine(graph.Union, solids) }

// Intersection returns the points that lie in all of the solids; with none, the empty solid. The
// later solids trim the first, and their faces get materials as in [Difference].
func Intersection(solids ...Solid) Solid { return combine(graph.Intersection, solids) }

// Difference returns the points of base that lie in none of the cutters. A cut face takes the
// material of the solid that was cut, unless the cutter has its own.
func Difference(base Solid, cutters ...Solid) Solid {
	return combine(graph.Difference, append([]Solid{base}, cutters...))
}

func combine(kind graph.Kind, solids []Solid) Solid {
	operands := make([]*graph.Node, len(solids))
	for i, s := range solids {
		operands[i] = graph.Of(s)
	}
	return solid(graph.Combine(kind, operands))
}
