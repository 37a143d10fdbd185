package csgtree

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
	"github.com/hewn3d/hewn/internal/solid/prune"
)

// Costs are counted in tests of a sphere.
const (
	// divisionCost is what dividing a cell adds for a ray that crosses it.
	divisionCost = 1.5
	// leafCost is that of stopping at a filled leaf.
	leafCost = 1.0
	// crowded is the cost above which a division that gains nothing yet is worth making, because
	// large primitives thin out only in cells smaller than they are.
	crowded = 8.0
)

// fineDepth is how far a fine tree is divided wherever more than one cheap primitive is left. No single
// division may pay, but a few in a row leave a ray one or two primitives in place of all.
const fineDepth = 4

// divider prunes an expression to the octants of its cell.
type divider struct {
	*Tree
	fine *flushTest // nil unless the tree is to be fine
}

// Divide implements raytree.Divider.
func (d divider) Divide(content []prune.Term, at raytree.Cube, parts *[8][]prune.Term) bool {
	whole := d.cost(content)
	forced := d.fine != nil && at.Shift > raytree.Bits-fineDepth && whole > leafCost+2
	if !forced && whole <= divisionCost+leafCost+1.5 {
		return false
	}
	// The chance that a ray through one box crosses another inside it is the ratio of their areas.
	divided := 0.0
	for i := range parts {
		if cell := d.Box(at.Octant(i)).Intersect(d.walked); !cell.IsEmpty() {
			parts[i], _ = d.Model.Prune(parts[i], content, cell.Grow(d.pad))
			if forced && d.fine.cancels(d.Tree, parts[i], at.Octant(i)) {
				parts[i] = parts[i][:0]
			}
			divided += area(cell) * d.cost(parts[i])
		}
	}
	divided = divisionCost + divided/area(d.Box(at).Intersect(d.walked))
	return forced || divided < whole || whole > crowded && divided < 1.5*whole
}

func area(b geom.Box) float64 {
	s := b.Size()
	return s.X*s.Y + s.Y*s.Z + s.Z*s.X
}

func (d divider) cost(e prune.Expr) float64 {
	if len(e) == 0 {
		return 0
	}
	sum := leafCost
	for _, term := range e {
		switch term.Op {
		case prune.Face:
			sum += 0.3
		case prune.Literal:
			switch p := &d.Model.Primitives[term.Index]; {
			case p.Direct:
				sum++
			case term.Costly:
				sum += 5
			default:
				sum += 2
			}
		default:
			sum += 0.5
		}
	}
	return sum
}

// Fill implements raytree.Divider.
func (divider) Fill(items, content []prune.Term) []prune.Term { return append(items, content...) }
