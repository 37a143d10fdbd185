package boolean

import (
	"slices"

	"github.com/hewn3d/hewn/geom"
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
	body, err := v.evaluate(&stock)
	if err != nil {
		return err
	}
	envelope := envelopeOf(&body.Mesh)
	if err := v.collapse(&envelope); err != nil {
		return err
	}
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

// envelopeOf returns a union of boxes that holds the solid within a mesh, with room to spare.
func envelopeOf(m *geom.Mesh) Expr {
	envelope := Expr{Op: Union, Children: []Expr{{Body: &Body{}}}}
	if len(m.Triangles) == 0 {
		return envelope
	}
	bounds := m.Bounds()
	bounds = bounds.Grow(bounds.Size().MaxAbs() / (8 * envelopeCells))
	cell := bounds.Size().Scale(1.0 / envelopeCells)
	corner := func(x, y, z int) geom.Vec3 {
		return bounds.Min.Add(geom.V(cell.X*float64(x), cell.Y*float64(y), cell.Z*float64(z)))
	}
	tree := bvh.NewMesh(m, bvh.ScaleFor(bounds))
	var near []int32
	isFilled := func(x, y, z int) bool {
		centre := corner(x, y, z).Add(cell.Scale(0.5))
		reach := cell.Scale(0.5 + 1.0/32)
		near = tree.Find(near[:0], tree.Scale.Box(geom.Box{Min: centre.Sub(reach), Max: centre.Add(reach)}))
		return slices.ContainsFunc(near, func(t int32) bool {
			a, b, c := m.Triangle(int(t))
			return clipping.TouchesBox(a.Sub(centre), b.Sub(centre), c.Sub(centre), reach)
		}) || tree.Winding(centre) > 0
	}
	for column := range envelopeCells * envelopeCells {
		x, y := column/envelopeCells, column%envelopeCells
		for z := 0; z < envelopeCells; z++ {
			low := z
			for z < envelopeCells && isFilled(x, y, z) {
				z++
			}
			if z > low {
				run := geom.Box{Min: corner(x, y, low), Max: corner(x+1, y+1, z)}
				envelope.Children = append(envelope.Children, Expr{Body: BoxBody(run), Transform: geom.Identity()})
			}
		}
	}
	return envelope
}
