package octree_test

import (
	"fmt"
	"log"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/octree"
)

// A player aims at a pillar and digs through it.
func ExampleRegion_Dig() {
	world, err := octree.NewRegion(octree.Grid{Voxel: 0.25, Depth: 8})
	if err != nil {
		log.Fatal(err)
	}
	world.Fill(octree.BoxBrush(geom.BoxOf(geom.V(10, 10, 0), geom.V(11, 11, 8))), nil)

	if hit, ok := world.Cast(geom.Ray{Origin: geom.V(2, 10.5, 2), Dir: geom.V(1, 0, 0)}); ok {
		fmt.Println("hit after", hit.T, "with normal", hit.Normal)
		world.Dig(octree.BallBrush(world.Grid().Box(hit.Voxel).Center(), 1.5))
	}
	fmt.Println(len(world.Components()), "pieces")
	// Output:
	// hit after 8 with normal (-1, 0, 0)
	// 2 pieces
}
