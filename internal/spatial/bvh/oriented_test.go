package bvh_test

import (
	"math"
	"testing"

	"github.com/hewn3d/hewn/internal/geometry/triangle"
	"github.com/hewn3d/hewn/internal/spatial/bvh"
	"github.com/hewn3d/hewn/internal/testutil/shapes"
)

func TestOrientedBoxesHoldEachTriangleOnce(t *testing.T) {
	m := shapes.Ring(12).Transform(shapes.Rotation(shapes.Random(1)))
	seen := map[int]int{}
	var walk func(o *bvh.Oriented)
	walk = func(o *bvh.Oriented) {
		for face := range o.Triangles() {
			if outside := max(o.Distance(face[0]), o.Distance(face[1]), o.Distance(face[2])); outside > 1e-14 {
				t.Fatalf("a corner is %v outside its box", outside)
			}
		}
		if o.IsLeaf() {
			index, _ := o.First()
			seen[index]++
			return
		}
		walk(&o.Children()[0])
		walk(&o.Children()[1])
	}
	walk(bvh.NewOriented(m))
	for i := range m.Triangles {
		if seen[i] != 1 {
			t.Errorf("triangle %d is in %d leaves", i, seen[i])
		}
	}
}

func TestOrientedNearestAgreesWithBruteForce(t *testing.T) {
	m, random := shapes.Ring(12), shapes.Random(2)
	tree := bvh.NewOriented(m)
	for range 200 {
		p, want := shapes.Point(random, 2), math.Inf(1)
		for i := range m.Triangles {
			face := triangle.Of(m, i)
			want = min(want, face.Nearest(p).Sub(p).Len())
		}
		if _, got := tree.Nearest(p, 0.5); math.Abs(got-min(want, 0.5)) > 1e-14 {
			t.Errorf("%v is %v away, not %v", p, want, got)
		}
	}
}
