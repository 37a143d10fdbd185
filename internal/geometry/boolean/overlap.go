package boolean

import (
	"cmp"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
)

// Where n operands lie on top of each other, their surfaces cross in the order of n³ places, nearly
// all of them hidden. Such deeply overlapping operands are evaluated by divide and conquer instead, at
// the price of rounding each half.
const (
	// fewOperands is the number of operands that are always evaluated at once.
	fewOperands = 6
	// deepOverlap is the number of crossings along a typical edge, each counted once for every further
	// operand that hides it, from which on divide and conquer pays.
	deepOverlap = 1
	// deepMixedOverlap is that number where it also costs the knowledge of which material is inside.
	deepMixedOverlap = 32
)

// reduce rewrites a located expression, so that little of its work is on crossings that do not show.
// cut tells that cutters may expose its inside, whose materials only the leaves tell.
func (v *evaluation) reduce(e *Expr, cut bool) error {
	if e.Op == Leaf {
		return nil
	}
	if err := v.reduce(&e.Children[0], cut || e.Op != Union); err != nil {
		return err
	}
	if err := v.trimCutters(e); err != nil {
		return err
	}
	for i := 1; i < len(e.Children); i++ {
		if err := v.reduce(&e.Children[i], cut); err != nil {
			return err
		}
	}
	// The first operand of a difference or intersection has a part of its own.
	op, first := e.Op, 1
	switch op {
	case Union:
		first = 0
	case Difference:
		op = Union
	}
	operands := pointersTo(e.Children[first:])
	if err := v.isolate(operands, cut); err != nil || len(operands) <= fewOperands {
		return err
	}
	limit := float64(deepOverlap)
	if cut && areMixed(operands) {
		limit = deepMixedOverlap
	}
	if !overlapDeeply(operands, limit) {
		return nil
	}
	halves, err := v.divideAndConquer(op, operands, limit)
	e.Children = append(e.Children[:first], halves...)
	return err
}

func pointersTo(list []Expr) []*Expr {
	pointers := make([]*Expr, len(list))
	for i := range list {
		pointers[i] = &list[i]
	}
	return pointers
}

// collapse replaces an expression by the leaf of its result.
func (v *evaluation) collapse(e *Expr) error {
	body, err := v.evaluate(e)
	if err == nil {
		paint := e.Material
		*e = locatedLeaf(body)
		e.Material = paint
	}
	return err
}

// isolate evaluates each on its own the intersections and differences among some operands, if their
// leaves lie over each other. The tiles of a model each hold all of it, and those copies need not meet.
func (v *evaluation) isolate(operands []*Expr, cut bool) error {
	operands = slices.DeleteFunc(terms(nil, operands...), func(e *Expr) bool { return e.Op == Leaf })
	if len(operands) < 2 || cut && slices.ContainsFunc(operands, (*Expr).hasMaterials) {
		return nil
	}
	all := geom.BoxOf()
	sum, most := 0.0, 0.0
	for _, e := range operands {
		reach := e.reach()
		all = all.Union(reach)
		sum += reach.Volume()
		most = max(most, reach.Volume())
	}
	// It pays if the boxes more than fill the space that they span, and not by one of them alone.
	if sum-most < all.Volume()/4 || sum < all.Volume() {
		return nil
	}
	return parallel.For(v.ctx, len(operands), func(_, i int) error { return v.collapse(operands[i]) })
}

// terms appends to dst the operands of some expressions' unions, and the expressions that are no unions.
func terms(dst []*Expr, list ...*Expr) []*Expr {
	for _, e := range list {
		if e.Op == Union {
			dst = terms(dst, pointersTo(e.Children)...)
		} else {
			dst = append(dst, e)
		}
	}
	return dst
}

// overlapDeeply reports whether operands overlap deeply, judging by a sample.
func overlapDeeply(operands []*Expr, limit float64) bool {
	if len(operands) <= fewOperands {
		return false
	}
	sum := 0.0
	sampleCrossings(operands, func(_ geom.Vec3, depth, weight float64) { sum += depth * weight })
	return sum > limit
}

// divideAndConquer returns two leaves whose union or intersection is that of the operands.
func (v *evaluation) divideAndConquer(op Op, operands []*Expr, limit float64) ([]Expr, error) {
	// Neighbours hide most of each other, so they go together, unless the order decides materials.
	if !areMixed(operands) {
		centres := geom.BoxOf()
		for _, o := range operands {
			if !o.bounds.IsEmpty() {
				centres = centres.Extend(o.bounds.Center())
			}
		}
		if size := centres.Size(); size.MaxAbs() > operands[0].bounds.Size().MaxAbs()/16 {
			axis := size.MajorAxis()
			slices.SortStableFunc(operands, func(a, b *Expr) int { return cmp.Compare(a.bounds.Center().At(axis), b.bounds.Center().At(axis)) })
		}
	}
	halves := []Expr{{Op: op}, {Op: op}}
	return halves, parallel.For(v.ctx, 2, func(_, i int) (err error) {
		half := operands[i*len(operands)/2 : (i+1)*len(operands)/2]
		if overlapDeeply(half, limit) {
			halves[i].Children, err = v.divideAndConquer(op, half, limit)
			if err != nil {
				return err
			}
		} else {
			for _, o := range half {
				halves[i].Children = append(halves[i].Children, *o)
			}
		}
		return v.collapse(&halves[i])
	})
}

// areMixed reports whether operands may differ in their materials.
func areMixed(operands []*Expr) bool {
	return slices.ContainsFunc(operands, func(o *Expr) bool { return o.Material != operands[0].Material || o.hasMaterials() })
}

// hasMaterials reports whether there is a material anywhere within e.
func (e *Expr) hasMaterials() bool {
	if e.Op == Leaf {
		return len(e.Body.Mesh.Materials) > 0
	}
	return slices.ContainsFunc(e.Children, func(child Expr) bool { return child.Material != nil || child.hasMaterials() })
}
