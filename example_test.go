package hewn_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/hewn3d/hewn"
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
