// Package model turns the tree that a run leaves into geometry. Solids become a csg graph, which is
// evaluated later or never; flat shapes are computed at once.
package model

import (
	"context"
	"fmt"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/planar"
	"github.com/hewn3d/hewn/scad/internal/source"
	"github.com/hewn3d/hewn/scad/internal/syntax"
	"github.com/hewn3d/hewn/scad/internal/tree"
	"github.com/hewn3d/hewn/scad/internal/typeset"
)

const (
	// maxDepth bounds the nesting of a tree, and so the stack.
	maxDepth = 50_000
	// cornersPerFacet is how many corners of flat shapes can be kept for the cost of one triangle.
	cornersPerFacet = 4
)

// Shape is the geometry of a node. At most one of the two is not empty.
type Shape struct {
	Solid csg.Solid
	Flat  planar.Region
}

func (s Shape) isSolid() bool { return s.Solid != csg.Solid{} }
func (s Shape) isFlat() bool  { return !s.Flat.IsEmpty() }

// Builder makes the geometry of one model. Inside it, faults unwind by panicking with a *syntax.Error.
type Builder struct {
	ctx    context.Context
	files  *source.Set
	smooth bool
	// recall is nil unless there are other runs of the model.
	recall *recall

	shapes     map[painted]Shape
	primitives map[primitive]csg.Solid
	imports    map[*input.File]csg.Solid
	drawings   map[*input.File]*dxf.Drawing
	materials  map[finish]*material.Material
	labels     map[syntax.Pos]string
	warned     map[syntax.Pos]int
	fonts      *typeset.Library
	// facets counts the triangles made so far.
	facets float64
}

// painted is a node under the outermost color() around it.
type painted struct {
	node  *tree.Node
	paint paint
}

// NewBuilder returns a builder. If smooth, round primitives become true curves.
func NewBuilder(ctx context.Context, files *source.Set, smooth bool) *Builder {
	return &Builder{
		ctx: ctx, files: files, smooth: smooth, shapes: map[painted]Shape{}, primitives: map[primitive]csg.Solid{},
		imports: map[*input.File]csg.Solid{}, drawings: map[*input.File]*dxf.Drawing{},
		materials: map[finish]*material.Material{}, labels: map[syntax.Pos]string{}, warned: map[syntax.Pos]int{},
	}
}

// Build returns the geometry of a tree. Unlike any other Shape, a flat result also has a Solid: a
// thin plate that stands for it. For a solid one, it also returns those of some subtrees that are solid.
// The error is a *syntax.Error.
func (b *Builder) Build(root *tree.Node, subtrees []*tree.Node) (result Shape, parts []csg.Solid, err error) {
	defer catch(&err)
	if root.Depth > maxDepth {
		return result, nil, root.Pos.Errorf("shapes are nested %d deep, %w of %d", root.Depth, input.ErrLimit, maxDepth)
	}
	result = b.shape(root, paint{})
	if result.isFlat() {
		result.Solid = b.plates(root, result.Flat)
		return result, nil, nil
	}
	for _, n := range subtrees {
		if s := b.shape(n, paint{}); s.isSolid() {
			parts = append(parts, s.Solid)
		}
	}
	return result, parts, nil
}

func catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *syntax.Error:
		*err = fault
	default:
		panic(fault)
	}
}

func (b *Builder) check(n *tree.Node, err error) {
	if err != nil {
		panic(&syntax.Error{Pos: n.Pos, Err: fmt.Errorf("%s: %w", n.Op.Name, err)})
	}
}

func (b *Builder) warnf(n *tree.Node, format string, args ...any) {
	b.warned[n.Pos]++
	if b.warned[n.Pos] > 3 {
		return
	}
	warning := source.Warning(n.Pos, n.Op.Name+": "+fmt.Sprintf(format, args...))
	b.files.Report(warning)
	if b.recall != nil {
		b.recall.making.Warnings = append(b.recall.making.Warnings, warning)
	}
}

// part records that 2025 would give a node another shape.
func (b *Builder) part(n *tree.Node, how string) {
	b.files.Dialect.Part(n.Pos, how)
	if b.recall != nil {
		b.recall.making.Parted = n.Pos.Errorf("%s", how)
	}
}

// mostFacets is a part of what a file may hold, since each triangle costs several times its own size on the
// way to a picture or a mesh.
func (b *Builder) mostFacets() int { return b.files.Limits().Triangles / 5 }

// spend counts triangles before they are made.
func (b *Builder) spend(n *tree.Node, triangles float64) {
	most := b.mostFacets()
	b.facets += triangles
	if b.recall != nil {
		b.recall.making.Facets += triangles
	}
	if !(b.facets <= float64(most)) {
		b.check(n, fmt.Errorf("this brings the model to %.3g facets, %w of %d (a fifth of the limit on triangles); lower $fn, or raise $fa and $fs",
			b.facets, input.ErrLimit, most))
	}
}

// shape returns the geometry of a node, computing it only once.
func (b *Builder) shape(n *tree.Node, p paint) Shape {
	switch n.Op {
	case tree.Polyhedron, tree.Group, tree.Union, tree.Color, tree.Translate, tree.Rotate, tree.Scale, tree.Mirror, tree.MultMatrix:
	default:
		p.hulled = false
	}
	switch {
	case p.tint.set && !n.HasMaterial:
		// Nothing inside has a say in its finish, so one uncoloured shape serves every colour.
		s := b.shape(n, paint{hidden: true, hulled: p.hulled})
		s.Solid = s.Solid.WithMaterial(b.material(n, finish{tint: p.tint}))
		return s
	case !n.HasColor:
		p.hidden = false
	}
	if b.recall != nil {
		made := b.remember(n, b.key(n, p), func(made *customizer.Made) {
			s := b.finished(n, p)
			made.Solid, made.Flat = s.Solid, s.Flat
		})
		return Shape{made.Solid, made.Flat}
	}
	s, ok := b.shapes[painted{n, p}]
	if !ok {
		s = b.finished(n, p)
		b.shapes[painted{n, p}] = s
	}
	return s
}

// finished makes the geometry of a node, with its label and its material, and holds it to the limits.
func (b *Builder) finished(n *tree.Node, p paint) Shape {
	b.check(n, b.ctx.Err())
	s := b.make(n, p)
	if n.Op.Source && s.isSolid() {
		s.Solid = s.Solid.WithLabel(b.label(n.Pos)).WithMaterial(b.material(n, finish{n.Material, p.tint}))
	}
	b.check(n, s.Solid.Err())
	if most := b.files.Limits().Nodes; graph.Of(s.Solid).Count > float64(most) {
		b.check(n, input.Exceeded("the number of solids", "nodes", most))
	}
	b.spend(n, corners(s.Flat)/cornersPerFacet)
	if s.Solid.Bounds().IsEmpty() {
		s.Solid = csg.Solid{}
	}
	return s
}

func (b *Builder) label(at syntax.Pos) string {
	if b.labels[at] == "" {
		b.labels[at] = source.Label(at)
	}
	return b.labels[at]
}

func (b *Builder) make(n *tree.Node, p paint) Shape {
	switch n.Op {
	case tree.Cube:
		return Shape{Solid: b.cube(n)}
	case tree.Sphere:
		return Shape{Solid: b.sphere(n)}
	case tree.Cylinder:
		return Shape{Solid: b.cylinder(n)}
	case tree.Polyhedron:
		return Shape{Solid: b.polyhedron(n, p.hulled)}
	case tree.Surface:
		return Shape{Solid: b.surface(n)}
	case tree.Square:
		return Shape{Flat: b.square(n)}
	case tree.Circle:
		return Shape{Flat: b.circle(n)}
	case tree.Polygon:
		return Shape{Flat: b.polygon(n)}
	case tree.Text, tree.Text2025:
		return Shape{Flat: b.text(n)}
	case tree.Import, tree.Import2025, tree.ImportSTL, tree.ImportOFF, tree.ImportDXF:
		return b.imported(n)
	case tree.Translate, tree.Rotate, tree.Scale, tree.Mirror, tree.MultMatrix:
		s, t := b.union(n, p), b.transform(n)
		if p.hulled && s.isSolid() && t.Det() == 0 {
			return Shape{Solid: csg.Mesh(b.boundary(n, csg.Hull(s.Solid)).Transform(t))}
		}
		return b.transformed(n, s, t)
	case tree.Resize:
		return b.resize(n, b.union(n, p))
	case tree.Color:
		return b.union(n, b.repaint(n, p))
	case tree.Difference, tree.Intersection:
		return b.cut(n, p)
	case tree.Hull:
		return b.hull(n, p)
	case tree.Minkowski:
		return b.minkowski(n, p)
	case tree.Offset:
		return Shape{Flat: b.offset(n)}
	case tree.Fill:
		return Shape{Flat: b.fill(n)}
	case tree.Roof:
		return Shape{Solid: b.roof(n)}
	case tree.Projection:
		return Shape{Flat: b.projection(n)}
	case tree.LinearExtrude, tree.LinearExtrude2025, tree.DXFLinearExtrude:
		return Shape{Solid: b.linearExtrude(n)}
	case tree.RotateExtrude, tree.RotateExtrude2025, tree.DXFRotateExtrude:
		return Shape{Solid: b.rotateExtrude(n)}
	}
	return b.union(n, p)
}
