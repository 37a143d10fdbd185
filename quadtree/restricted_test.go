package quadtree_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/quadtree"
)

// hills are smooth, but for a few spikes.
func hills(columns, rows int) quadtree.Heights {
	r, h := rand.New(rand.NewPCG(uint64(columns), uint64(rows))), quadtree.Heights{Columns: columns, Rows: rows}
	for i := range columns * rows {
		h.Values = append(h.Values, float32(5+4*math.Sin(float64(i%columns)/17)*math.Cos(float64(i/columns)/11)))
	}
	for range 4 {
		h.Values[r.IntN(len(h.Values))] += 3
	}
	return h
}

// strayOf returns the greatest gap between a sample and the triangles over it; infinity if one is bare.
func strayOf(mesh *geom.Mesh, h quadtree.Heights) (worst float64) {
	covered := map[int]bool{}
	for i := range mesh.Triangles {
		a, b, c := mesh.Triangle(i)
		box, normal := geom.BoxOf(a, b, c), b.Sub(a).Cross(c.Sub(a))
		for y := box.Min.Y; y <= box.Max.Y; y++ {
			for x := box.Min.X; x <= box.Max.X; x++ {
				p, at := geom.V(x, y, 0), int(y)*h.Columns+int(x)
				u, v, w := b.Sub(p).Cross(c.Sub(p)).Z, c.Sub(p).Cross(a.Sub(p)).Z, a.Sub(p).Cross(b.Sub(p)).Z
				if min(u, v, w) >= 0 {
					covered[at], worst = true, max(worst, math.Abs((u*a.Z+v*b.Z+w*c.Z)/normal.Z-float64(h.Values[at])))
				}
			}
		}
	}
	if len(covered) < len(h.Values) {
		return math.Inf(1)
	}
	return worst
}

func TestRestrictedIsClosedAndWithinTolerance(t *testing.T) {
	for _, size := range [][2]int{{2, 2}, {2, 9}, {3, 3}, {4, 4}, {6, 7}, {65, 65}, {64, 64}, {66, 35}, {200, 5}, {97, 113}} {
		for _, tolerance := range []float64{0, 0.02, 0.3, 2, 100} {
			t.Run(fmt.Sprint(size, tolerance), func(t *testing.T) {
				h := hills(size[0], size[1])
				tree, err := quadtree.NewRestricted(t.Context(), h, quadtree.RestrictedOptions{Tolerance: tolerance})
				if err != nil {
					t.Fatal(err)
				}
				if err := tree.Validate(); err != nil {
					t.Fatal(err)
				}
				if stray := strayOf(tree.Surface(), h); !(stray <= tolerance+1e-12) {
					t.Errorf("the surface strays by %g", stray)
				}
				block, edges, shadow := tree.Block(0), map[[2]uint32]int{}, 0.0
				for i, triangle := range block.Triangles {
					a, b, c := block.Triangle(i)
					normal := b.Sub(a).Cross(c.Sub(a))
					shadow += math.Abs(normal.Z) / 4
					if normal == (geom.Vec3{}) {
						t.Fatalf("triangle %d has no area", i)
					}
					for k := range 3 {
						edges[[2]uint32{triangle[k], triangle[(k+1)%3]}]++
					}
				}
				for edge, count := range edges {
					if count != 1 || edges[[2]uint32{edge[1], edge[0]}] != 1 {
						t.Fatalf("there is a crack from %v to %v", block.Vertices[edge[0]], block.Vertices[edge[1]])
					}
				}
				if euler := len(block.Vertices) - len(block.Triangles)/2; euler != 2 || shadow != float64((size[0]-1)*(size[1]-1)) {
					t.Errorf("the block has characteristic %d and covers %g", euler, shadow)
				}
			})
		}
	}
}

func TestRestrictedKeepsAPlaneWhole(t *testing.T) {
	h := quadtree.Heights{Columns: 100, Rows: 70}
	for i := range 7000 {
		h.Values = append(h.Values, float32(3*(i%100)-i/100))
	}
	if tree, err := quadtree.NewRestricted(t.Context(), h, quadtree.RestrictedOptions{}); err != nil || tree.NumLeaves() != 1 {
		t.Errorf("a plane was divided, or refused: %v", err)
	}
}

func TestRestrictedRefusals(t *testing.T) {
	holed := hills(5, 5)
	holed.Values[7] = float32(math.NaN())
	for _, h := range []quadtree.Heights{{}, hills(1, 9), {Columns: 3, Rows: 3}, holed} {
		if _, err := quadtree.NewRestricted(t.Context(), h, quadtree.RestrictedOptions{}); err == nil {
			t.Errorf("%v was taken", h)
		}
	}
	if _, err := quadtree.NewRestricted(t.Context(), hills(5, 5), quadtree.RestrictedOptions{Tolerance: math.NaN()}); err == nil {
		t.Error("a tolerance of NaN was taken")
	}
	if _, err := quadtree.NewRestricted(t.Context(), hills(50, 50), quadtree.RestrictedOptions{MaxLeaves: 9}); !errors.Is(err, quadtree.ErrRestrictedLeaves) {
		t.Errorf("got %v for too many leaves", err)
	}
}

func BenchmarkRestricted(b *testing.B) {
	for _, side := range []int{1295, 4096} {
		b.Run(fmt.Sprint(side*side), func(b *testing.B) {
			b.ReportAllocs()
			for h := hills(side, side); b.Loop(); {
				tree, err := quadtree.NewRestricted(b.Context(), h, quadtree.RestrictedOptions{Tolerance: 0.5})
				if err != nil {
					b.Fatal(err)
				}
				tree.Block(0)
			}
		})
	}
}
