package clash

import (
	"cmp"
	"context"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/mend"
	"github.com/hewn3d/hewn/internal/solid/graph"
)

// use is a node, and whether it is part of an intersection or a difference. Open sheets are left out of those.
type use struct {
	node    *graph.Node
	operand bool
}

func (u use) child(i int) use {
	return use{u.node.Children[i], u.operand || u.node.Kind == graph.Intersection || u.node.Kind == graph.Difference}
}

// boundary is a node's mesh after mending, with its shells united.
type boundary struct {
	solid  *brep.Solid
	sheets *geom.Mesh // or nil
}

// meshSet gathers the meshes of a graph.
type meshSet struct {
	seen      map[use]bool
	meshes    map[*graph.Node]boundary
	triangles int
	// curved and open tell whether the graph has a curved primitive, and a sheet that is not left out.
	curved, open bool
}

func (c *meshSet) add(ctx context.Context, u use, label string) error {
	if c.seen[u] {
		return nil
	}
	c.seen[u] = true
	n := u.node
	c.curved = c.curved || isCurved(n)
	if n.Mesh != nil {
		c.triangles += len(n.Mesh.Triangles)
	}
	if n.Kind == graph.Mesh {
		return c.mend(ctx, u, label)
	}
	for i := range n.Children {
		if err := c.add(ctx, u.child(i), cmp.Or(n.Style.Label, label)); err != nil {
			return err
		}
	}
	return nil
}

func (c *meshSet) mend(ctx context.Context, u use, label string) error {
	if settings := mend.SettingsOf(ctx); settings.Report != nil && !u.operand {
		ctx = mend.With(ctx, mend.Settings{Options: settings.Options, Report: func(label string, repairs mend.Repairs) {
			repairs.Sheets = 0 // none is left out
			settings.Report(label, repairs)
		}})
	}
	m, err := graph.Mend(ctx, u.node, label)
	if err != nil {
		return err
	}
	united, err := m.Solid.United(ctx)
	c.meshes[u.node] = boundary{united, m.Sheets}
	c.open = c.open || m.Sheets != nil && !u.operand
	return err
}

// sheets appends the open sheets of a node under a transform.
func (c *meshSet) sheets(dst []*geom.Mesh, n *graph.Node, t geom.Transform) []*geom.Mesh {
	n, inner, _ := graph.Unwrap(n)
	t = inner.Then(t)
	if m := c.meshes[n].sheets; m != nil {
		return append(dst, m.Transform(t))
	}
	if n.Kind == graph.Union {
		for _, child := range n.Children {
			dst = c.sheets(dst, child, t)
		}
	}
	return dst
}
