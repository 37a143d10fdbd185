package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	clipping "github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
)

// cull empties the nodes of a located expression that lie wholly outside the box in which they matter.
func (e *Expr) cull(within geom.Box) {
	if !e.bounds.Overlaps(within) {
		*e = Expr{Body: &Body{}, Transform: geom.Identity(), bounds: geom.BoxOf()}
	}
	for i := range e.Children {
		e.Children[i].cull(within.Intersect(e.bounds))
	}
}

// fewCutters is the number of cutters up to which an envelope costs more than it can save.
const fewCutters = 16

// trimCutters cuts the many cutters of a difference, or the terms of a union in an intersection, down to
// an envelope of the stock that they work on, if they cross each other mostly where that has no material.
func (v *evaluation) trimCutters(e *Expr) error {
	stock, cutters := e.stockAndCutters()
	if len(cutters) <= fewCutters {
		return nil
	}
	useful, wasted := 0.0, 0.0
	sampleCrossings(cutters, func(p geom.Vec3, _, weight float64) {
		if stock.contains(p) {
			useful += weight
		} else {
			wasted += weight
		}
	})
	// Trimming a cutter costs about as much as a crossing on each of its edges.
	if wasted < 2*useful+1 {
		return nil
	}
	body, err := v.run(stock)
	if err != nil {
		return err
	}
	envelope := locatedLeaf(envelopeOf(&body.Mesh))
	return parallel.For(v.ctx, len(cutters), func(_, i int) error {
		cutter := cutters[i]
		if err := v.reduce(cutter, false); err != nil {
			return err
		}
		*cutter = Expr{Op: Intersection, Children: []Expr{*cutter, envelope}, Material: cutter.Material}
		return v.collapse(cutter)
	})
}

// stockAndCutters returns operands of e, and a solid outside which they make no difference to it.
func (e *Expr) stockAndCutters() (stock Expr, cutters []*Expr) {
	stock = Expr{Op: e.Op, bounds: e.bounds}
	switch e.Op {
	case Difference:
		all := terms(nil, pointersTo(e.Children[1:])...)
		if len(all) <= fewCutters {
			return stock, nil
		}
		// What a large cutter takes away, such as the bore of a tube, is no material either.
		stock.Children = append(stock.Children, e.Children[0])
		large := e.Children[0].volume() / 8
		for _, cutter := range all {
			switch {
			case cutter.bounds.IsEmpty():
			case len(stock.Children) < fewOperands && cutter.volume() > large:
				stock.Children = append(stock.Children, *cutter)
			default:
				cutters = append(cutters, cutter)
			}
		}
	case Intersection:
		most := 0
		for i := range e.Children {
			if found := terms(nil, &e.Children[i]); len(found) > len(cutters) {
				most, cutters = i, found
			}
		}
		stock.Children = slices.Concat(e.Children[:most], e.Children[most+1:])
		if len(stock.Children) == 0 {
			return stock, nil
		}
	}
	return stock, cutters
}

// envelopeCells is the number of cells along each side of an envelope.
const envelopeCells = 16

// envelopeOf returns a body of few cells that holds the solid within a mesh, with room to spare.
func envelopeOf(m *geom.Mesh) *Body {
	if len(m.Triangles) == 0 {
		return &Body{}
	}
	bounds := m.Bounds()
	bounds = bounds.Grow(bounds.Size().MaxAbs() / (8 * envelopeCells))
	cell := bounds.Size().Scale(1.0 / envelopeCells)
	// Cells are numbered as their least corners. The last of each row is empty, and lies before the next row too.
	const side = envelopeCells + 1
	strides := [3]int{1, side, side * side}
	envelope := geom.Mesh{Vertices: make([]geom.Vec3, side*side*side)}
	filled := make([]bool, len(envelope.Vertices))
	tree := bvh.NewMesh(m, bvh.ScaleFor(bounds))
	for i := range filled {
		at := geom.V(float64(i%side), float64(i/side%side), float64(i/side/side))
		envelope.Vertices[i] = bounds.Min.Add(geom.V(cell.X*at.X, cell.Y*at.Y, cell.Z*at.Z))
		filled[i] = at.MaxAbs() < envelopeCells && touches(m, tree, envelope.Vertices[i].Add(cell.Scale(0.5)), cell.Scale(0.5+1.0/32))
		for k, stride := range strides {
			if before := i >= stride && filled[i-stride]; before != filled[i] {
				u, v := uint32(strides[(k+1)%3]), uint32(strides[(k+2)%3])
				if filled[i] {
					u, v = v, u
				}
				first := uint32(i)
				envelope.Triangles = append(envelope.Triangles, [3]uint32{first, first + u, first + u + v}, [3]uint32{first, first + u + v, first + v})
			}
		}
	}
	cleanUp(&envelope, 0, tolerance.Sum.Of(bounds))
	return &Body{Mesh: envelope}
}

// touches reports whether the solid within a mesh has a point in the box that reaches so far from a centre.
func touches(m *geom.Mesh, tree *bvh.Mesh, centre, reach geom.Vec3) bool {
	var room [64]int32
	near := tree.Find(room[:0], tree.Scale.Box(geom.Box{Min: centre.Sub(reach), Max: centre.Add(reach)}))
	return tree.Winding(centre) > 0 || slices.ContainsFunc(near, func(t int32) bool {
		a, b, c := m.Triangle(int(t))
		return clipping.TouchesBox(a.Sub(centre), b.Sub(centre), c.Sub(centre), reach)
	})
}
