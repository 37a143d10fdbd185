package hewn_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

// A service confines an uploaded model to its own files, and lowers the limits.
func ExampleOpen() {
	upload := fstest.MapFS{
		"plate.scad": {Data: []byte("width = 10; cube([width, 20, 2]);")},
		"nosy.yaml":  {Data: []byte("objects:\n  - model: ../other/part.stl")},
	}
	options := hewn.Options{FS: upload, Limits: hewn.Limits{Bytes: 10 << 20}, Defines: []string{"width=30"}}

	plate, err := hewn.Open(context.Background(), "plate.scad", options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plate.Bounds(0).Size())

	_, err = hewn.Open(context.Background(), "nosy.yaml", options)
	fmt.Println(err)
	// Output:
	// (30, 20, 2)
	// nosy.yaml:2:12: cannot read "../other/part.stl": it lies outside the root directory
}

// A scene that is built in Go can be kept as a scene file.
func ExampleWrite() {
	plate := csg.Difference(csg.Box(geom.V(0, 0, 0), geom.V(40, 20, 3)), csg.Cylinder(geom.V(10, 10, 0), geom.V(10, 10, 3), 2.5))
	if err := hewn.Write(context.Background(), os.Stdout, "plate.yaml", scene.Of(plate), hewn.SaveOptions{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// version: 1
	// objects:
	//   - difference:
	//       - box: {min: [0, 0, 0], max: [40, 20, 3]}
	//       - cylinder: {from: [10, 10, 0], to: [10, 10, 3], radius: 2.5}
}

// A server keeps each request to two threads.
func ExampleWithThreads() {
	ctx := hewn.WithThreads(context.Background(), 2)
	solid, err := csg.ToBrep(ctx, csg.Box(geom.V(0, 0, 0), geom.V(1, 2, 3)), csg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solid.Volume())
	// Output: 6
}
