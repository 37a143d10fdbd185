package diagram_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/diagram"
	"github.com/hewn3d/hewn/geom"
)

func ExampleOctree() {
	ctx := context.Background()
	tree, err := csg.ToOctree(ctx, csg.Sphere(geom.V(0, 0, 0), 1), csg.OctreeOptions{Depth: 4})
	if err != nil {
		log.Fatal(err)
	}
	picture, err := diagram.Octree(ctx, tree, diagram.Options{Width: 160})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(picture.Bounds().Size()) // png.Encode would write it
	// Output: (160,120)
}

func TestFaultsAreReported(t *testing.T) {
	ball := csg.Sphere(geom.V(0, 0, 0), 1)
	for _, c := range []struct{ depth, width int }{{2, -1}, {2, 1 << 24}, {99, 16}} {
		if _, err := diagram.Bintree(t.Context(), ball, csg.BintreeOptions{Depth: c.depth}, diagram.Options{Width: c.width}); err == nil {
			t.Errorf("%+v is drawn", c)
		}
	}
}
