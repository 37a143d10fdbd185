// Package raytree is the octree that rays walk. Every leaf has a link to its neighbour across each
// face, so a ray needs no stack: it leaves a cell, follows the link, and descends to the leaf it enters.
// What the leaves hold is up to the package that builds one.
package raytree

import (
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// The root is a cube of Size units of an integer grid, and every cell's corners lie on that grid.
const (
	Bits = 20
	Size = 1 << Bits
)

// Ref leads to a cell, and tells enough about it that a walk reads only one word of each cell.
// From the lowest bit: 5 bits of log2 of its side, Branch, Filled, and 25 bits of index.
type Ref uint32

// The parts of a Ref.
const (
	ShiftMask Ref = 31
	// Branch marks a cell that has children.
	Branch Ref = 1 << 5
	// Filled marks a leaf that has items.
	Filled Ref = 1 << 6
	// IndexShift is the position of the cell's index.
	IndexShift = 7
	// Outside is the link across a face of the root.
	Outside Ref = 0

	maxCells = 1 << (32 - IndexShift)
)

// Cell takes 32 bytes. A branch holds the Refs of its eight octants. A leaf holds six links, across
// -X, +X, -Y, +Y, -Z and +Z, each to the smallest cell there that is no smaller than itself, and then
// the words FirstItem and ItemCount.
type Cell [8]Ref

// The words of a leaf that give the range of its items.
const (
	FirstItem = 6
	ItemCount = 7
)

// Grid places the root in space: a point p is at (p - Origin) * Scale in grid units.
type Grid struct {
	Origin geom.Vec3
	Scale  float64
}

// GridAround returns a grid whose root holds bounds with a little to spare on each side. The spare
// part is an odd fraction, so that the faces of round-numbered models rarely lie between cells.
func GridAround(bounds geom.Box) Grid {
	side := max(bounds.Size().MaxAbs(), tolerance.Margin.At(bounds.Max), 1e-150)
	return Grid{bounds.Grow(side * 0.00137).Min, Size / (side * 1.00411)}
}

// Cube is a cell's place in the grid.
type Cube struct {
	X, Y, Z int32
	// Shift is log2 of the side.
	Shift uint8
}

// Octant returns one of the cube's eight children.
func (c Cube) Octant(i int) Cube {
	s, k := c.Shift-1, int32(i)
	return Cube{c.X + k&1<<s, c.Y + k>>1&1<<s, c.Z + k>>2<<s, s}
}

// Box returns the space that a cube covers.
func (g Grid) Box(c Cube) geom.Box {
	unit := 1 / g.Scale
	low := g.Origin.Add(geom.V(float64(c.X), float64(c.Y), float64(c.Z)).Scale(unit))
	side := math.Ldexp(unit, int(c.Shift))
	return geom.Box{Min: low, Max: low.Add(geom.V(side, side, side))}
}

// Tree is a finished octree. It does not change, so any number of rays may walk it at once.
type Tree struct {
	Grid
	Cells []Cell
	Root  Ref
}

// Visit calls visit for each cell, parents first, and enters a branch if visit returns true.
func (t *Tree) Visit(visit func(ref Ref, at Cube) bool) { t.visit(t.Root, Cube{Shift: Bits}, visit) }

func (t *Tree) visit(ref Ref, at Cube, visit func(Ref, Cube) bool) {
	if visit(ref, at) && ref&Branch != 0 {
		for i, child := range &t.Cells[ref>>IndexShift] {
			t.visit(child, at.Octant(i), visit)
		}
	}
}

// Items returns the range of a leaf's items.
func (t *Tree) Items(leaf Ref) (from, to int) {
	cell := &t.Cells[leaf>>IndexShift]
	return int(cell[FirstItem]), int(cell[FirstItem] + cell[ItemCount])
}
