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
// all of them buried. Such a heap is evaluated by halves instead, at the price of rounding each.
const (
	// fewOperands is the number of operands that are always evaluated at once.
	fewOperands = 6
	// deepHeap is the number of other operands over a typical point of one that makes a heap.
	deepHeap = 4
)

// heaped is an operand with an estimate of where it is.
type heaped struct {
	Expr
	box geom.Box
	// fill is the share of the box that it takes up.
	fill float64
}

// stage returns e with its heaps evaluated. It leaves e as it is.
func stage(ctx context.Context, e Expr) (Expr, error) {
	if e.Op == Leaf {
		return e, nil
	}
	e.Children = slices.Clone(e.Children)
	for i, child := range e.Children {
		var err error
		if e.Children[i], err = stage(ctx, child); err != nil {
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
	operands, sizes := make([]heaped, 0, len(e.Children)), map[*Body]heaped{}
	for _, child := range e.Children[first:] {
		operands = append(operands, estimate(child, sizes))
	}
	if !isHeap(operands) {
		return e, nil
	}
	halves, err := byHalves(ctx, op, operands)
	e.Children = append(e.Children[:first], halves...)
	return e, err
}

func estimate(e Expr, known map[*Body]heaped) heaped {
	if e.Op == Leaf {
		size, ok := known[e.Body]
		if !ok {
			size.box = geom.BoxOf(e.Body.Mesh.Vertices...)
			size.fill = e.Body.Mesh.Volume() / size.box.Volume()
			known[e.Body] = size
		}
		box := e.Transform.Box(size.box)
		return heaped{e, box, share(size.fill*size.box.Volume()*math.Abs(e.Transform.Det()), box)}
	}
	all := estimate(e.Children[0], known)
	for i := 1; i < len(e.Children) && e.Op == Union; i++ {
		next := estimate(e.Children[i], known)
		volume := all.fill*all.box.Volume() + next.fill*next.box.Volume()
		all.box = all.box.Union(next.box)
		all.fill = share(volume, all.box)
	}
	all.Expr = e
	return all
}

func share(volume float64, box geom.Box) float64 {
	if fill := volume / box.Volume(); fill > 0 {
		return min(fill, 1)
	}
	return 0
}

// isHeap looks at a sample of the operands. The mean is of squares, as the work is.
func isHeap(operands []heaped) bool {
	if len(operands) <= fewOperands {
		return false
	}
	samples, sum := min(len(operands), 32), 0.0
	for k := range samples {
		own, depth := &operands[k*len(operands)/samples], 0.0
		for i := range operands {
			if other := &operands[i]; other != own && own.box.Overlaps(other.box) {
				depth += other.fill * share(own.box.Intersect(other.box).Volume(), own.box)
			}
		}
		sum += depth * depth
	}
	return sum > deepHeap*deepHeap*float64(samples)
}

// byHalves returns two leaves whose union or intersection is that of the operands.
func byHalves(ctx context.Context, op Op, operands []heaped) ([]Expr, error) {
	// Neighbours bury most of each other, so they go together, unless the order decides materials.
	if !slices.ContainsFunc(operands, func(o heaped) bool { return o.Material != operands[0].Material || o.painted() }) {
		centres := geom.BoxOf()
		for _, o := range operands {
			if !o.box.IsEmpty() {
				centres = centres.Extend(o.box.Center())
			}
		}
		if size := centres.Size(); size.MaxAbs() > operands[0].box.Size().MaxAbs()/16 {
			axis := size.MajorAxis()
			slices.SortStableFunc(operands, func(a, b heaped) int { return cmp.Compare(a.box.Center().At(axis), b.box.Center().At(axis)) })
		}
	}
	halves := make([]Expr, 2)
	return halves, parallel.For(ctx, 2, func(_, i int) (err error) {
		half, e := operands[i*len(operands)/2:(i+1)*len(operands)/2], Expr{Op: op}
		if isHeap(half) {
			if e.Children, err = byHalves(ctx, op, half); err != nil {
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

// painted reports whether there is a material anywhere within e.
func (e *Expr) painted() bool {
	if e.Op == Leaf {
		return len(e.Body.Mesh.Materials) > 0
	}
	return slices.ContainsFunc(e.Children, func(child Expr) bool { return child.Material != nil || child.painted() })
}
