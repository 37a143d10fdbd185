package boolean

import (
	"cmp"
	"context"
	"math"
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
	// deepOverlap is the number of other operands over a typical point of one that counts as deep.
	deepOverlap = 4
)

// occupancy is an operand with an estimate of where it is.
type occupancy struct {
	Expr
	box geom.Box
	// fill is the fraction of the box that it takes up.
	fill float64
}

// reduceDeepOverlaps returns e with its deeply overlapping operands evaluated. It does not change e.
func reduceDeepOverlaps(ctx context.Context, e Expr) (Expr, error) {
	if e.Op == Leaf {
		return e, nil
	}
	e.Children = slices.Clone(e.Children)
	for i, child := range e.Children {
		var err error
		e.Children[i], err = reduceDeepOverlaps(ctx, child)
		if err != nil {
			return e, err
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
	if len(e.Children)-first <= fewOperands {
		return e, nil
	}
	operands := make([]occupancy, 0, len(e.Children))
	sizes := map[*Body]occupancy{}
	for _, child := range e.Children[first:] {
		operands = append(operands, estimate(child, sizes))
	}
	if !overlapDeeply(operands) {
		return e, nil
	}
	halves, err := divideAndConquer(ctx, op, operands)
	e.Children = append(e.Children[:first], halves...)
	return e, err
}

func estimate(e Expr, known map[*Body]occupancy) occupancy {
	if e.Op == Leaf {
		size, ok := known[e.Body]
		if !ok {
			size.box = geom.BoxOf(e.Body.Mesh.Vertices...)
			size.fill = e.Body.Mesh.Volume() / size.box.Volume()
			known[e.Body] = size
		}
		box := e.Transform.Box(size.box)
		return occupancy{e, box, fillOf(size.fill*size.box.Volume()*math.Abs(e.Transform.Det()), box)}
	}
	all := estimate(e.Children[0], known)
	for i := 1; i < len(e.Children) && e.Op == Union; i++ {
		next := estimate(e.Children[i], known)
		volume := all.fill*all.box.Volume() + next.fill*next.box.Volume()
		all.box = all.box.Union(next.box)
		all.fill = fillOf(volume, all.box)
	}
	all.Expr = e
	return all
}

// fillOf returns the fraction of a box that a volume could fill.
func fillOf(volume float64, box geom.Box) float64 {
	if fill := volume / box.Volume(); fill > 0 {
		return min(fill, 1)
	}
	return 0
}

// overlapDeeply reports whether operands overlap deeply, judging by a sample. It takes the root mean
// square of the depth, since the work grows as its square.
func overlapDeeply(operands []occupancy) bool {
	if len(operands) <= fewOperands {
		return false
	}
	samples := min(len(operands), 32)
	sum := 0.0
	for k := range samples {
		own := &operands[k*len(operands)/samples]
		depth := 0.0
		for i := range operands {
			if other := &operands[i]; other != own && own.box.Overlaps(other.box) {
				depth += other.fill * fillOf(own.box.Intersect(other.box).Volume(), own.box)
			}
		}
		sum += depth * depth
	}
	return sum > deepOverlap*deepOverlap*float64(samples)
}

// divideAndConquer returns two leaves whose union or intersection is that of the operands.
func divideAndConquer(ctx context.Context, op Op, operands []occupancy) ([]Expr, error) {
	// Neighbours hide most of each other, so they go together, unless the order decides materials.
	if !slices.ContainsFunc(operands, func(o occupancy) bool { return o.Material != operands[0].Material || o.hasMaterials() }) {
		centres := geom.BoxOf()
		for _, o := range operands {
			if !o.box.IsEmpty() {
				centres = centres.Extend(o.box.Center())
			}
		}
		if size := centres.Size(); size.MaxAbs() > operands[0].box.Size().MaxAbs()/16 {
			axis := size.MajorAxis()
			slices.SortStableFunc(operands, func(a, b occupancy) int { return cmp.Compare(a.box.Center().At(axis), b.box.Center().At(axis)) })
		}
	}
	halves := make([]Expr, 2)
	return halves, parallel.For(ctx, 2, func(_, i int) (err error) {
		half := operands[i*len(operands)/2 : (i+1)*len(operands)/2]
		e := Expr{Op: op}
		if overlapDeeply(half) {
			e.Children, err = divideAndConquer(ctx, op, half)
			if err != nil {
				return err
			}
		} else {
			for _, o := range half {
				e.Children = append(e.Children, o.Expr)
			}
		}
		m, err := evaluate(ctx, &e)
		if err == nil {
			halves[i] = Expr{Body: &Body{Mesh: *m}, Transform: geom.Identity()}
		}
		return err
	})
}

// hasMaterials reports whether there is a material anywhere within e.
func (e *Expr) hasMaterials() bool {
	if e.Op == Leaf {
		return len(e.Body.Mesh.Materials) > 0
	}
	return slices.ContainsFunc(e.Children, func(child Expr) bool { return child.Material != nil || child.hasMaterials() })
}
