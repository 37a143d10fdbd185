package bvh

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestWindingAgreesWithBruteForce(t *testing.T) {
	r := shapes.Random(1)
	m := geom.Join(shapes.Blob(6, 0.2), shapes.Ring(8))
	tree := NewMesh(m, ScaleFor(m.Bounds()))
	for i := range 3000 {
		p := shapes.Point(r, 1.5)
		if i%2 == 0 { // straight above or below a vertex
			p = m.Vertices[r.IntN(len(m.Vertices))].With(2, p.Z)
		}
		want := 0
		for k := range m.Triangles {
			a, b, c := m.Triangle(k)
			want += triangle.Winding(a, b, c, p)
		}
		if got := tree.Winding(p); got != want {
			t.Fatalf("the winding number of %v is %d, want %d", p, got, want)
		}
	}
}

func TestVisitFindsTheNearestBox(t *testing.T) {
	r := shapes.Random(2)
	for _, n := range []int{0, 1, 9, 2000} {
		boxes := clustered(r, n)
		tree := New(boxes)
		for _, from := range clustered(r, 50) {
			rank := func(b Box) (distance float64) {
				for k, x := range from.Min {
					distance += max(0, float64(b.Min[k])-float64(x), float64(x)-float64(b.Max[k]))
				}
				return distance
			}
			got, want := math.Inf(1), math.Inf(1)
			for _, b := range boxes {
				want = min(want, rank(b))
			}
			tree.Visit(rank, &got, func(i int32) { got = rank(boxes[i]) })
			if got != want {
				t.Fatalf("the nearest of %d boxes is at %g, want %g", n, got, want)
			}
		}
	}
}
