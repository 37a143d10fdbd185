package pointtree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
)

// Found is a position in Tree.Points, and the square of that point's distance.
type Found struct {
	At     uint32
	Square float64
}

func square(v geom.Vec3) float64 { return float64(v.X*v.X) + float64(v.Y*v.Y) + float64(v.Z*v.Z) }

// gap is the square of the distance from p to the node's box. It rounds as the distances of points do,
// so it never exceeds one of theirs.
func (n *Node) gap(p geom.Vec3) float64 {
	// x+|x| is twice the positive part of x, found without a branch.
	beyond := func(below, above float64) float64 { return (below + math.Abs(below) + (above + math.Abs(above))) / 2 }
	b := &n.Box
	x, y, z := beyond(b.Min.X-p.X, p.X-b.Max.X), beyond(b.Min.Y-p.Y, p.Y-b.Max.Y), beyond(b.Min.Z-p.Z, p.Z-b.Max.Z)
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// answers reports whether distances from p to the tree's points exist and cannot overflow.
func (t *Tree) answers(p geom.Vec3) bool { return len(t.Nodes) > 0 && p.MaxAbs() <= Largest }

// InBox yields the position of each point in a closed box.
func (t *Tree) InBox(box geom.Box, yield func(at uint32) bool) {
	t.search(func(n *Node) bool { return n.Box.Overlaps(box) }, func(at uint32) bool { return !box.Contains(t.Points[at]) || yield(at) })
}

// Within yields each point that is no farther from p than a radius.
func (t *Tree) Within(p geom.Vec3, radius float64, yield func(Found) bool) {
	if limit := radius * radius; t.answers(p) && radius >= 0 {
		t.search(func(n *Node) bool { return n.gap(p) <= limit }, func(at uint32) bool {
			d := square(t.Points[at].Sub(p))
			return d > limit || yield(Found{at, d})
		})
	}
}

// search visits the points of the leaves that it may enter, until visit returns false.
func (t *Tree) search(enter func(*Node) bool, visit func(at uint32) bool) {
	stack := make([]uint32, min(1, len(t.Nodes)), 64)
	for len(stack) > 0 {
		n := &t.Nodes[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		if !enter(n) {
			continue
		}
		for i := range n.Count {
			stack = append(stack, n.Child+i)
		}
		for at := n.From; n.Count == 0 && at < n.To; at++ {
			if !visit(at) {
				return
			}
		}
	}
}

// Nearest fills best with the points nearest to p, in order, and returns the part that it filled.
// It keeps them sorted as it goes, which suits a few dozen at most.
func (t *Tree) Nearest(p geom.Vec3, best []Found) []Found {
	if !t.answers(p) || len(best) == 0 {
		return best[:0]
	}
	best = best[:min(len(best), len(t.Points))]
	for i := range best {
		best[i].Square = math.Inf(1)
	}
	t.nearest(&t.Nodes[0], p, best)
	return best
}

func (t *Tree) nearest(n *Node, p geom.Vec3, best []Found) {
	worst := &best[len(best)-1].Square
	if n.Count == 0 {
		// A leaf beyond its bucket holds equal points, of which the first few will do.
		points := t.Points[n.From:n.To]
		for i, q := range points[:min(len(points), max(t.Bucket, len(best)))] {
			if d := square(q.Sub(p)); d < *worst {
				k := len(best) - 1
				for ; k > 0 && best[k-1].Square > d; k-- {
					best[k] = best[k-1]
				}
				best[k] = Found{n.From + uint32(i), d}
			}
		}
		return
	}
	var room [8]float64
	children, gaps := t.Nodes[n.Child:n.Child+n.Count], room[:n.Count]
	for i := range gaps {
		gaps[i] = children[i].gap(p)
	}
	for {
		next, least := -1, *worst
		for i, gap := range gaps {
			if gap < least {
				next, least = i, gap
			}
		}
		if next < 0 {
			return
		}
		gaps[next] = math.Inf(1)
		t.nearest(&children[next], p, best)
	}
}

// ByDistance yields every point, nearest to p first. Nodes and points wait in one queue, so a node is
// opened only when nothing nearer is left.
func (t *Tree) ByDistance(p geom.Vec3, yield func(Found) bool) {
	if !t.answers(p) {
		return
	}
	queue := make(container.Heap[entry], 0, 256)
	queue.Push(0, entry{})
	for len(queue) > 0 {
		key, e := queue.Pop()
		if e.from < e.to {
			for at := e.from; at < e.to; at++ {
				if !yield(Found{at, key}) {
					return
				}
			}
			continue
		}
		switch n := &t.Nodes[e.from]; {
		case n.Count > 0:
			for i := n.Child; i < n.Child+n.Count; i++ {
				queue.Push(t.Nodes[i].gap(p), entry{i, 0})
			}
		case n.Box.Min == n.Box.Max:
			queue.Push(square(n.Box.Min.Sub(p)), entry{n.From, n.To})
		default:
			for at := n.From; at < n.To; at++ {
				queue.Push(square(t.Points[at].Sub(p)), entry{at, at + 1})
			}
		}
	}
}

// entry is the equal points in [from, to), or if to is 0, the node at from.
type entry struct{ from, to uint32 }
