// Package pointtree is the bucket PR octree behind octree.Points, open to Hewn's own packages.
//
// A cube is cut into eighths until each holds no more than a bucket of points. Cells with only one
// occupied eighth are skipped, so there are fewer inner nodes than leaves however the points cluster.
// A node keeps the box of its points, which prunes far better than its cell.
package pointtree

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
)

// Largest bounds the coordinates, so that no squared distance overflows.
const Largest = 1e150

// Node is 64 bytes, one cache line.
type Node struct {
	Box geom.Box
	// The node's points are Tree.Points[From:To].
	From, To uint32
	// Its children are the Count nodes from Child on. A leaf has none.
	Child, Count uint32
}

// Tree holds its points in the order of its leaves. It has no nodes if it has no points.
type Tree struct {
	Nodes  []Node // the root first, and children after their parents
	Points []geom.Vec3
	// Index gives each point's position in the input.
	Index []uint32
	// Bucket is the most points in a leaf, unless they are all equal.
	Bucket int
}

// New returns the tree of a copy of the points.
func New(ctx context.Context, points []geom.Vec3, bucket int) (*Tree, error) {
	if len(points) > math.MaxInt32 {
		return nil, fmt.Errorf("%d points are too many for one tree", len(points))
	}
	t := &Tree{Points: slices.Clone(points), Index: make([]uint32, len(points)), Bucket: bucket}
	for i, p := range points {
		t.Index[i] = uint32(i)
		if !(p.MaxAbs() <= Largest) {
			return nil, fmt.Errorf("point %d is at %v; coordinates must be finite, and at most %g", i, p, Largest)
		}
	}
	if len(points) > 0 {
		t.Nodes = append(make([]Node, 0, 1+4*len(points)/bucket), t.leaf(0, uint32(len(points))))
		t.divide(ctx, 0, t.rootCell())
	}
	return t, ctx.Err()
}

func (t *Tree) leaf(from, to uint32) Node {
	return Node{Box: geom.BoxOf(t.Points[from:to]...), From: from, To: to}
}

func (t *Tree) rootCell() geom.Box {
	box := t.Nodes[0].Box
	side := box.Size().MaxAbs()
	return geom.Box{Min: box.Min, Max: box.Min.Add(geom.V(side, side, side)).Max(box.Max)}
}

// middle returns where a cell is cut. It lies above the cell's least corner even if the next number
// does, so any two different points are parted in the end.
func middle(cell geom.Box) geom.Vec3 {
	half := func(low, high float64) float64 { return max((low+high)/2, math.Nextafter(low, high)) }
	return geom.V(half(cell.Min.X, cell.Max.X), half(cell.Min.Y, cell.Max.Y), half(cell.Min.Z, cell.Max.Z))
}

func octantOf(p, center geom.Vec3) (octant int) {
	for axis := range 3 {
		if p.At(axis) >= center.At(axis) {
			octant |= 1 << axis
		}
	}
	return octant
}

func eighth(cell geom.Box, center geom.Vec3, octant int) geom.Box {
	for axis := range 3 {
		if octant>>axis&1 != 0 {
			cell.Min = cell.Min.With(axis, center.At(axis))
		} else {
			cell.Max = cell.Max.With(axis, center.At(axis))
		}
	}
	return cell
}

// narrow descends from a cell to the first whose middle parts the box, which is more than a point.
func narrow(cell, box geom.Box) (geom.Box, geom.Vec3) {
	for {
		center := middle(cell)
		octant := octantOf(box.Min, center)
		if octant != octantOf(box.Max, center) {
			return cell, center
		}
		cell = eighth(cell, center, octant)
	}
}

func (t *Tree) divide(ctx context.Context, at uint32, cell geom.Box) {
	n := t.Nodes[at]
	if int(n.To-n.From) <= t.Bucket || n.Box.Min == n.Box.Max || n.To-n.From > 1<<12 && ctx.Err() != nil {
		return
	}
	cell, center := narrow(cell, n.Box)
	starts := [9]uint32{0: n.From, 8: n.To}
	for axis := 2; axis >= 0; axis-- {
		for step, i := 1<<axis, 0; i < 8; i += 2 * step {
			starts[i+step] = t.partition(starts[i], starts[i+2*step], axis, center.At(axis))
		}
	}
	child := uint32(len(t.Nodes))
	for i := range 8 {
		if starts[i] < starts[i+1] {
			t.Nodes = append(t.Nodes, t.leaf(starts[i], starts[i+1]))
		}
	}
	t.Nodes[at].Child, t.Nodes[at].Count = child, uint32(len(t.Nodes))-child
	for i := range 8 {
		if starts[i] < starts[i+1] {
			t.divide(ctx, child, eighth(cell, center, i))
			child++
		}
	}
}

// partition moves the points below a value to the front of a range, and returns where the rest start.
// It swaps every point, which costs less than a branch that cannot be predicted.
func (t *Tree) partition(from, to uint32, axis int, value float64) uint32 {
	points, index, below := t.Points[from:to], t.Index[from:to], 0
	for i, p := range points {
		points[i], points[below] = points[below], p
		index[i], index[below] = index[below], index[i]
		step := 0
		if p.At(axis) < value {
			step = 1
		}
		below += step
	}
	return from + uint32(below)
}

// Validate reports the first broken rule of the structure.
func (t *Tree) Validate() error {
	seen := make([]bool, len(t.Points))
	for _, i := range t.Index {
		if int(i) >= len(seen) || seen[i] {
			return fmt.Errorf("point %d is unknown, or is held twice", i)
		}
		seen[i] = true
	}
	if len(t.Points) == 0 {
		return nil
	}
	if root := t.Nodes[0]; root.From != 0 || int(root.To) != len(t.Points) {
		return errors.New("the root does not hold every point")
	}
	return t.validate(0, t.rootCell())
}

func (t *Tree) validate(at uint32, cell geom.Box) error {
	n := t.Nodes[at]
	switch crowded := int(n.To-n.From) > t.Bucket && n.Box.Min != n.Box.Max; {
	case n.From >= n.To || n.Box != t.leaf(n.From, n.To).Box || n.Box.Union(cell) != cell:
		return fmt.Errorf("node %d is empty, has the wrong box or leaves its cell", at)
	case crowded != (n.Count > 0):
		return fmt.Errorf("node %d has %d points and %d children", at, n.To-n.From, n.Count)
	case !crowded:
		return nil
	}
	cell, center := narrow(cell, n.Box)
	next, last := n.From, -1
	for i := n.Child; i < n.Child+n.Count; i++ {
		child := t.Nodes[i]
		octant := octantOf(child.Box.Min, center)
		if child.From != next || octant <= last || octant != octantOf(child.Box.Max, center) {
			return fmt.Errorf("node %d is not the next octant of node %d", i, at)
		}
		if err := t.validate(i, eighth(cell, center, octant)); err != nil {
			return err
		}
		next, last = child.To, octant
	}
	if next != n.To {
		return fmt.Errorf("the children of node %d do not hold its points", at)
	}
	return nil
}
