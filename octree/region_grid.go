package octree

import (
	"errors"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
)

// MaxDepth is the greatest depth of a [Grid]. At it, the coordinates of a corner just fit in 63 bits.
const MaxDepth = 20

// Grid is a cube of 2^Depth voxels along each side. A voxel holds its lower faces, not its upper ones.
type Grid struct {
	// Origin is the corner with the least coordinates.
	Origin geom.Vec3
	// Voxel is the length of a voxel's side.
	Voxel float64
	// Depth runs from 0 to MaxDepth.
	Depth int
}

// Cell is the cube of Size voxels along each side whose first voxel is (X, Y, Z). In a tree, Size is
// a power of two that divides the coordinates.
type Cell struct{ X, Y, Z, Size int }

// Child returns the eighth of c at corner i. Bits 0, 1 and 2 of i choose the upper half along X, Y and Z.
func (c Cell) Child(i int) Cell {
	half := c.Size >> 1
	return Cell{c.X + (i&1)*half, c.Y + (i>>1&1)*half, c.Z + (i>>2&1)*half, half}
}

// Voxels returns the number of voxels in c.
func (c Cell) Voxels() uint64 { return uint64(c.Size) * uint64(c.Size) * uint64(c.Size) }

func (c Cell) first() [3]int { return [3]int{c.X, c.Y, c.Z} }

// Fit returns the grid with 2^depth voxels along the longest side of bounds and its origin at their
// least corner. Empty bounds get a unit cube.
func Fit(bounds geom.Box, depth int) Grid {
	if bounds.IsEmpty() {
		bounds = geom.Box{}
	}
	side := bounds.Size().MaxAbs()
	if side == 0 {
		side = 1
	}
	return Grid{Origin: bounds.Min, Voxel: math.Ldexp(side, -depth), Depth: depth}
}

// DepthFor returns the least depth at which a grid is at least the given number of voxels wide.
func DepthFor(voxels int) int {
	depth := 0
	for rest := voxels - 1; rest > 0; rest >>= 1 {
		depth++
	}
	return depth
}

// Validate reports a depth out of range, and voxels without a finite size and place.
func (g Grid) Validate() error {
	switch {
	case g.Depth < 0 || g.Depth > MaxDepth:
		return fmt.Errorf("depth %d is out of range: it must lie between 0 and %d", g.Depth, MaxDepth)
	case !(g.Voxel > 0):
		return fmt.Errorf("the size of a voxel is %g; it must be positive", g.Voxel)
	case !g.Bounds().IsFinite():
		return errors.New("the grid of voxels is not finite")
	case g.Voxel < tolerance.Chain.At(g.Origin):
		return fmt.Errorf("voxels of size %g cannot be told apart as far from the origin as %v", g.Voxel, g.Origin)
	}
	return nil
}

// Side returns the number of voxels along a side.
func (g Grid) Side() int { return 1 << g.Depth }

// Root returns the cell that covers the grid.
func (g Grid) Root() Cell { return Cell{Size: g.Side()} }

// Level returns the level of c in a tree over g: 0 for the root, Depth for a voxel.
func (g Grid) Level(c Cell) int { return g.Depth - log2(c.Size) }

// Bounds returns the cube that the grid covers.
func (g Grid) Bounds() geom.Box { return g.Box(g.Root()) }

// Box returns the place of c in space. Cells that touch get equal coordinates.
func (g Grid) Box(c Cell) geom.Box {
	return geom.Box{Min: g.corner(c.first()), Max: g.corner([3]int{c.X + c.Size, c.Y + c.Size, c.Z + c.Size})}
}

// Locate returns the voxel that holds p, and whether p is in the grid at all.
func (g Grid) Locate(p geom.Vec3) (voxel Cell, ok bool) {
	u, side := g.toVoxels(p), float64(g.Side())
	if u.X >= 0 && u.X < side && u.Y >= 0 && u.Y < side && u.Z >= 0 && u.Z < side {
		return Cell{int(u.X), int(u.Y), int(u.Z), 1}, true
	}
	return Cell{}, false
}

// toVoxels converts a point to units in which voxel corners are whole numbers.
func (g Grid) toVoxels(p geom.Vec3) geom.Vec3 {
	p = p.Sub(g.Origin)
	return geom.V(p.X/g.Voxel, p.Y/g.Voxel, p.Z/g.Voxel)
}

func (g Grid) toSpace(u geom.Vec3) geom.Vec3 {
	return g.Origin.Add(geom.V(float64(u.X*g.Voxel), float64(u.Y*g.Voxel), float64(u.Z*g.Voxel)))
}

func (g Grid) corner(p [3]int) geom.Vec3 { return g.toSpace(latticePoint(p)) }

// centers returns the least box that holds the centres of the voxels of c.
func (g Grid) centers(c Cell) geom.Box {
	low, reach := latticePoint(c.first()).Add(geom.V(0.5, 0.5, 0.5)), float64(c.Size-1)
	return geom.Box{Min: g.toSpace(low), Max: g.toSpace(low.Add(geom.V(reach, reach, reach)))}
}

func (g Grid) voxelVolume() float64 { return g.Voxel * g.Voxel * g.Voxel }

func latticePoint(p [3]int) geom.Vec3 { return geom.V(float64(p[0]), float64(p[1]), float64(p[2])) }
