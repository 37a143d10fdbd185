package octree

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
)

// linkCounter sees a region as a tree of parent and child links, and counts those that are followed.
type linkCounter struct {
	root     Cell
	branches map[Cell]bool
	links    int
}

func (l *linkCounter) Parent(c Cell) (Cell, int, bool) {
	if c == l.root {
		return c, 0, false
	}
	l.links++
	return Cell{c.X &^ c.Size, c.Y &^ c.Size, c.Z &^ c.Size, 2 * c.Size}, int(octantOf(c.X, c.Y, c.Z, uint(log2(c.Size)))), true
}

func (l *linkCounter) Child(c Cell, octant int) (Cell, bool) {
	if !l.branches[c] {
		return c, false
	}
	l.links++
	return c.Child(octant), true
}

// offCenterBall returns a ball of radius 0.9 that shares no symmetry with its grid.
func offCenterBall(depth int) *Region {
	r := emptyRegion(ballGrid(depth))
	r.Fill(BallBrush(geom.V(0.013, -0.047, 0.071), 0.9), nil)
	return r
}

func TestClaimNeighborFindingFollowsAboutFourLinks(t *testing.T) {
	for depth := 4; depth <= 7; depth++ {
		r := offCenterBall(depth)
		tree := &linkCounter{root: r.Grid().Root(), branches: map[Cell]bool{}}
		var leaves []Cell
		for block, leaf := range r.Preorder() {
			if leaf {
				leaves = append(leaves, block.Cell)
			} else {
				tree.branches[block.Cell] = true
			}
		}
		for _, leaf := range leaves {
			for _, d := range []Direction{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {Z: 1}, {Z: -1}} {
				byLinks, found := Neighbor(tree, leaf, d)
				if byPlace, ok := r.Neighbor(leaf, d); ok != found || ok && byPlace != byLinks {
					t.Fatalf("next to %v toward %v is %v by links, and %v by coordinates", leaf, d, byLinks, byPlace)
				}
			}
		}
		mean := float64(tree.links) / float64(6*len(leaves))
		t.Logf("depth %d: %.2f links for each neighbour", depth, mean)
		if mean < 3 || mean > 4 {
			t.Errorf("depth %d: %.2f links", depth, mean)
		}
	}
}

func TestClaimNodesGrowWithSurfaceArea(t *testing.T) {
	perArea := func(r *Region, area float64) float64 {
		return float64(r.Stats().Nodes) / (area / r.Grid().Voxel / r.Grid().Voxel)
	}
	for depth := 5; depth <= 9; depth++ {
		r := offCenterBall(depth)
		ratio := perArea(r, 4*math.Pi*0.81)
		t.Logf("depth %d: %d nodes, %d solid voxels, %.2f nodes for each voxel face of area", depth, r.Stats().Nodes, r.Count(), ratio)
		if ratio < 2.1 || ratio > 2.5 {
			t.Errorf("depth %d: %.2f nodes for each unit of area", depth, ratio)
		}
	}
	// Hollowing the ball takes most of its volume away, but adds surface, and so adds nodes.
	shell := offCenterBall(8)
	shell.Dig(BallBrush(geom.V(0.013, -0.047, 0.071), 0.8))
	ratio := perArea(shell, 4*math.Pi*(0.81+0.64))
	t.Logf("hollow at depth 8: %d nodes, %d solid voxels, %.2f", shell.Stats().Nodes, shell.Count(), ratio)
	if ratio < 2.1 || ratio > 2.5 {
		t.Errorf("hollow: %.2f nodes for each unit of area", ratio)
	}
}
