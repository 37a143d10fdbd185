package csg

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Options adjusts the conversion of a solid to flat faces. The zero value suits most uses.
type Options struct {
	// Tolerance is how far facets may stray from a curved surface. Zero is a 2,000th of the solid's
	// longest side, with 24 to 720 segments in a circle.
	Tolerance float64
	// Repaired, if not nil, is told of each mesh that needed repair, with the label around it.
	Repaired func(label string, repairs brep.Repairs)
}

// ErrUnbounded is the fault of asking for the boundary of a solid that has no end.
var ErrUnbounded = graph.ErrUnbounded

// ToBrep returns the boundary of s, with curved surfaces in facets. See [brep.Union] for what the
// booleans promise.
//
// Faces that are flush but for rounding are flush, at any angle, and curved surfaces that coincide get the
// same facets. An operation that occurs several times is evaluated once.
//
// Meshes are repaired as by [brep.FromMesh], and their open sheets are left out. If that leaves nothing, or
// the options of [brep.WithRepair] forbid closing a mesh, the error is a [*brep.OpenError].
func ToBrep(ctx context.Context, s Solid, options Options) (*brep.Solid, error) {
	if !isLength(options.Tolerance) {
		return nil, fmt.Errorf("the tolerance is %g; it must be finite and not negative", options.Tolerance)
	}
	return refined(ctx, graph.Of(s), options)
}

// faceted returns the boundary of n. Its default tolerance follows the bounds.
func faceted(ctx context.Context, n *graph.Node, options Options) (*brep.Solid, error) {
	n, err := graph.Resolve(ctx, n, options.Tolerance)
	if err != nil {
		return nil, err
	}
	bounds := n.Bounds
	if size := bounds.Size(); bounds.IsEmpty() || size.X == 0 || size.Y == 0 || size.Z == 0 {
		return &brep.Solid{}, onlySheets(ctx, n, "")
	}
	if !bounds.IsFinite() {
		bounds, err = trueBounds(ctx, n)
		if err != nil || bounds.IsEmpty() {
			return &brep.Solid{}, err
		}
		n = clipped(n, bounds.Grow(bounds.Size().MaxAbs()/16))
	}
	return boundary(ctx, n, bounds, options)
}

// boundary evaluates a node that has finite bounds. size sets the default tolerance.
func boundary(ctx context.Context, n *graph.Node, size geom.Box, options Options) (*brep.Solid, error) {
	p := newPlan(givenSegments)
	if options.Tolerance == 0 {
		p.segments, options.Tolerance = defaultSegments, size.Size().MaxAbs()/defaultFineness
	}
	root, err := p.place(n, options.Tolerance, "")
	if err != nil {
		return nil, err
	}
	var body *boolean.Body
	if root.operands != nil && !root.bounds.IsFinite() && !root.bounds.IsEmpty() {
		// Its halfspaces bound it only as they stand in the world.
		body, err = evaluate(ctx, root, n.Bounds)
		root.transform = geom.Identity()
	} else {
		body, err = root.evaluate(ctx)
	}
	if err != nil {
		return nil, err
	}
	if len(body.Mesh.Triangles) == 0 {
		if err := onlySheets(ctx, n, ""); err != nil {
			return nil, err
		}
	}
	result := &brep.Solid{}
	*boolean.Open(result) = *body
	for _, part := range p.parts {
		if options.Repaired != nil && part.repairs != (brep.Repairs{}) {
			options.Repaired(part.label, part.repairs)
		}
		if part.body != nil && part.body.Unchecked && !part.body.SelfIntersecting {
			boolean.Open(result).Unchecked = true
		}
	}
	if body.SelfIntersecting {
		if result, err = result.United(ctx); err != nil {
			return nil, err
		}
	}
	if root.transform != geom.Identity() {
		result = result.Transform(root.transform)
	}
	return result.WithMaterial(root.material), ctx.Err()
}

func clipped(n *graph.Node, box geom.Box) *graph.Node {
	return graph.Combine(graph.Intersection, []*graph.Node{n, graph.Of(Box(box.Min, box.Max))})
}

// trueBounds finds the bounds of a solid that only slanted halfspaces close, such as a tetrahedron
// of four. It evaluates the solid coarsely in a box far larger than anything in it.
func trueBounds(ctx context.Context, n *graph.Node) (geom.Box, error) {
	reach := 0x1p16 * reachOf(n, map[*graph.Node]float64{})
	if reach == 0 {
		reach = 1
	}
	box := geom.Box{}.Grow(reach)
	rough, err := boundary(ctx, clipped(n, box), box, Options{})
	if err != nil {
		return box, err
	}
	box = rough.Bounds()
	if !box.IsEmpty() && tolerance.Magnitude(box) > reach/2 {
		return box, ErrUnbounded
	}
	return box, nil
}

// reachOf estimates how far from the origin the bounded parts and the planes of n lie.
func reachOf(n *graph.Node, known map[*graph.Node]float64) float64 {
	reach, ok := known[n]
	switch {
	case ok:
	case n.Bounds.IsFinite():
		reach = tolerance.Magnitude(n.Bounds)
	case n.Kind == graph.Halfspace:
		reach = math.Abs(n.Planes[0].Offset)
	case n.Kind == graph.Placed:
		reach = reachOf(n.Children[0], known)*graph.Stretch(*n.Transform) + n.Transform.Column(3).Len()
	default:
		for _, child := range n.Children {
			reach = max(reach, reachOf(child, known))
		}
	}
	known[n] = reach
	return reach
}

// FromBrep returns the solid that a boundary encloses.
func FromBrep(b *brep.Solid) Solid {
	s := Mesh(b.Mesh())
	if n := graph.Of(s); n.Kind == graph.Mesh {
		n.Solid = b
	}
	return s
}

func (p *part) repair(ctx context.Context) error {
	m, err := graph.Mend(ctx, p.node, p.label)
	if err == nil {
		p.body, p.repairs = boolean.Open(m.Solid), m.Repairs
	}
	return err
}

// onlySheets returns the error of a union of meshes of which none encloses anything, and nil for any other node.
func onlySheets(ctx context.Context, n *graph.Node, label string) (open error) {
	core, _, style := graph.Unwrap(n)
	label = cmp.Or(style.Label, label)
	if core.Kind == graph.Mesh {
		m, err := graph.Mend(ctx, core, label)
		return cmp.Or(err, m.Open)
	}
	if core.Kind != graph.Union || core.Count > prune.MaxPrimitives {
		return nil
	}
	for _, child := range core.Children {
		err := onlySheets(ctx, child, label)
		if err == nil {
			return nil
		}
		open = cmp.Or(open, err)
	}
	return open
}
