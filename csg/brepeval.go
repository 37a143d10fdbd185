package csg

import (
	"context"
	"errors"
	"fmt"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/boolean"
	"github.com/hewn3d/hewn/internal/memory"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// evaluate returns the boundary of a bounded part in its own frame, computing it once.
func (p *part) evaluate(ctx context.Context) (*boolean.Body, error) {
	p.once.Do(func() {
		switch n := p.node; {
		case p.bounds.IsEmpty():
			p.body = &boolean.Body{}
		case n.Kind == graph.Box:
			p.body = boolean.BoxBody(n.Bounds)
		case n.Kind == graph.Convex || n.Kind == graph.Mesh:
			p.err = p.repair(ctx)
		case p.operands == nil:
			p.body = &boolean.Body{Mesh: tessellate(n, p.around, p.across, polarCap{})}
		default:
			p.body, p.err = evaluate(ctx, placement{part: p, transform: geom.Identity()}, p.bounds)
		}
	})
	return p.body, p.err
}

// expression gathers what is evaluated in one go.
type expression struct {
	// within holds the result.
	within        geom.Box
	hasHalfspaces bool
	// needed lists the parts that are leaves, and bodies has a body for each that is still to be filled.
	needed []*part
	bodies map[*part]*boolean.Body
	leaves []*boolean.Body
}

// Limits on the primitives of one expression, with sharing undone.
const (
	mostLeaves = 10_000_000
	// mostMixed is the size up to which a part of several materials is spelled out where it is cut.
	mostMixed = 10_000
)

// evaluate returns the boundary of a placed operation that lies within a box.
func evaluate(ctx context.Context, root placement, within geom.Box) (*boolean.Body, error) {
	x := &expression{within: within.Grow(within.Size().MaxAbs() / 16), bodies: map[*part]*boolean.Body{}}
	if x.within.Volume() == 0 {
		return &boolean.Body{}, nil
	}
	e := x.operation(root, false)
	if len(x.leaves) > mostLeaves {
		return nil, errors.New("the solid has too many primitives to be made into a mesh")
	}
	if x.hasHalfspaces {
		e = boolean.Expr{Op: boolean.Intersection, Children: []boolean.Expr{e, {Body: boolean.BoxBody(x.within), Transform: geom.Identity()}}}
	}
	err := parallel.For(ctx, len(x.needed), func(_, i int) error {
		body, err := x.needed[i].evaluate(ctx)
		if err == nil {
			*x.bodies[x.needed[i]] = *body
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	triangles := 0.0
	for _, body := range x.leaves {
		triangles += float64(len(body.Mesh.Triangles))
	}
	if err := memory.Check(fmt.Sprintf("a boolean of %.0f triangles", triangles), triangles*bytesPerTriangle); err != nil {
		return nil, err
	}
	return boolean.EvaluateBody(ctx, &e)
}

// bytesPerTriangle is about the least that a boolean needs.
const bytesPerTriangle = 150

var operations = map[graph.Kind]boolean.Op{
	graph.Union: boolean.Union, graph.Intersection: boolean.Intersection, graph.Difference: boolean.Difference,
}

// operation spells out a placed operation. cut tells that cutters may expose its inside.
func (x *expression) operation(p placement, cut bool) boolean.Expr {
	e := boolean.Expr{Op: operations[p.node.Kind], Material: p.material}
	x.addOperands(&e, p, cut)
	return e
}

func (x *expression) addOperands(e *boolean.Expr, p placement, cut bool) {
	for i, o := range p.operands {
		if len(x.leaves) > mostLeaves {
			return
		}
		// Only the inside of a spelled-out part tells which of its materials a cut exposes.
		cut := cut || i == 0 && e.Op != boolean.Union
		apart := (o.uses > 1 || !graph.Upright(o.transform)) && o.bounds.IsFinite() && (!cut || !o.mixed || o.leaves > mostMixed)
		o.transform = o.transform.Then(p.transform)
		switch {
		case o.operands == nil || apart || o.bounds.IsEmpty():
			e.Children = append(e.Children, x.leaf(o))
		case o.node.Kind == p.node.Kind && o.material == nil && (i == 0 || e.Op == boolean.Union):
			x.addOperands(e, o, cut)
		default:
			e.Children = append(e.Children, x.operation(o, cut))
		}
	}
}

func (x *expression) leaf(p placement) boolean.Expr {
	e := boolean.Expr{Body: x.bodies[p.part], Transform: p.transform, Material: p.material}
	switch {
	case p.node.Kind == graph.Halfspace:
		e.Body, e.Transform = boolean.HalfspaceBody(p.transform.Plane(p.node.Planes[0]), x.within), geom.Identity()
		x.hasHalfspaces = true
	case p.node.Kind == graph.Box && graph.Upright(p.transform):
		// A vast cutter would coarsen the grid, so it is cut down to what matters.
		box := p.transform.Box(p.bounds).Intersect(x.within.Grow(x.within.Size().MaxAbs()))
		e.Body, e.Transform = boolean.BoxBody(box), geom.Identity()
		if box.Volume() == 0 {
			e.Body = &boolean.Body{}
		}
	case e.Body == nil:
		e.Body = &boolean.Body{}
		x.bodies[p.part], x.needed = e.Body, append(x.needed, p.part)
	}
	x.leaves = append(x.leaves, e.Body)
	return e
}
