package octree_test

import (
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

type linkedCell struct {
	box      geom.Box
	parent   *linkedCell
	octant   int
	children []*linkedCell
}

type linkedTree struct{}

func (linkedTree) Parent(c *linkedCell) (*linkedCell, int, bool) {
	return c.parent, c.octant, c.parent != nil
}

func (linkedTree) Child(c *linkedCell, octant int) (*linkedCell, bool) {
	if c.children == nil {
		return nil, false
	}
	return c.children[octant], true
}

func TestNeighborEqualsSearchByPosition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	cells := []*linkedCell{{box: geom.Box{Max: geom.V(1, 1, 1)}}}
	for len(cells) < 400 {
		if c := cells[random.IntN(len(cells))]; c.children == nil {
			for i := range 8 {
				c.children = append(c.children, &linkedCell{box: c.box.Octant(i), parent: c, octant: i})
			}
			cells = append(cells, c.children...)
		}
	}
	for _, c := range cells {
		for k := range int8(27) {
			d := octree.Direction{X: k%3 - 1, Y: k/3%3 - 1, Z: k/9 - 1}
			beside := c.box.Center().Add(geom.V(float64(d.X), float64(d.Y), float64(d.Z)).Mul(c.box.Size()))
			var want *linkedCell
			for _, other := range cells { // children come after their parents
				if other.box.Contains(beside) && other.box.Size().X >= c.box.Size().X {
					want = other
				}
			}
			if got, ok := octree.Neighbor(linkedTree{}, c, d); ok != (want != nil) || ok && got != want {
				t.Fatalf("from %v toward %v: got %v, want %v", c.box, d, got, want)
			}
		}
	}
}
