package bsp

import (
	"context"
	"slices"

	"github.com/hewn3d/hewn/bsp/internal/poly"
	"github.com/hewn3d/hewn/geom"
)

// Union returns the points that lie in any of the solids. Give it all the brushes of a level at once: it
// sorts them apart with planes of least expected cost, which makes a far better tree than adding them one
// by one. Adding a small solid to a large one costs as little as carving it. Where the faces of several
// overlap in one plane, the material of any may show. It fails only if ctx ends.
func Union(ctx context.Context, solids ...*Solid) (*Solid, error) {
	solids = slices.DeleteFunc(slices.Clone(solids), (*Solid).IsEmpty)
	if len(solids) == 0 {
		return &Solid{}, ctx.Err()
	}
	operands, bounds := make([]operand, len(solids)), geom.BoxOf()
	largest, total := 0, 0
	for i, s := range solids {
		operands[i], bounds, total = operand{s.root, s.bounds}, bounds.Union(s.bounds), total+s.root.size
		if s.root.size > solids[largest].root.size {
			largest = i
		}
	}
	if main := solids[largest]; 2*main.root.size >= total {
		rest, err := Union(ctx, slices.Delete(solids, largest, largest+1)...)
		if err != nil {
			return nil, err
		}
		return combine(ctx, unite, main, rest, bounds)
	}
	root := uniteIn(ctx, around(bounds), operands, 1)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newSolid(root, bounds), nil
}

// operand is what matters of a solid in some cell.
type operand struct {
	tree   *node
	bounds geom.Box
}

// uniteIn returns the union of the operands within a box-shaped cell.
func uniteIn(ctx context.Context, cell poly.Cell, all []operand, share float64) *node {
	if ctx.Err() != nil {
		return emptyLeaf
	}
	box := cell.Bounds()
	var present []operand
	for _, o := range all {
		if !overlap(o.bounds, box) {
			continue
		}
		tree := o.tree.narrow(cell)
		if tree != emptyLeaf {
			present = append(present, operand{tree, o.bounds.Intersect(box)})
		}
		if tree.solid {
			break
		}
	}
	plane := separatingPlane(box, present)
	if plane == nil {
		result := emptyLeaf
		for _, o := range present {
			m := merger{ctx: ctx, op: unite, bounds: o.bounds}
			result = m.merge(result, o.tree, cell)
		}
		return result
	}
	var cells [2]poly.Cell
	cells[0], cells[1] = cell.Split(plane)
	back, front := both(ctx, len(present) > 100, share, func(side int, share float64) *node {
		return uniteIn(ctx, cells[side], present, share)
	})
	if back == nil || front == nil {
		return emptyLeaf
	}
	return branch(plane, back, front)
}

// separatingPlane returns the cheapest of the planes along the operands' bounds that leave fewer of them
// on each side, or nil if none parts them well.
func separatingPlane(box geom.Box, operands []operand) *poly.Plane {
	n := len(operands)
	if n < 2 {
		return nil
	}
	axis, position, least := -1, 0.0, 1.2*guess(float64(n))
	lows, highs := make([]float64, n), make([]float64, n)
	for a := range 3 {
		for i, o := range operands {
			lows[i], highs[i] = o.bounds.Min.At(a), o.bounds.Max.At(a)
		}
		slices.Sort(lows)
		slices.Sort(highs)
		for begun, ended := 0, 0; ended < n; {
			value := highs[ended]
			if begun < n {
				value = min(value, lows[begun])
			}
			for ended < n && highs[ended] == value {
				ended++
			}
			if ended > 0 && begun < n {
				t := tally{poly.Back: float64(ended), poly.Front: float64(n - begun), poly.Across: float64(begun - ended)}
				behind := (value - box.Min.At(a)) / box.Size().At(a)
				if cost := t.cost(behind); cost < least {
					axis, position, least = a, value, cost
				}
			}
			for begun < n && lows[begun] == value {
				begun++
			}
		}
	}
	if axis < 0 {
		return nil
	}
	return poly.AxisPlane(axis, position)
}
