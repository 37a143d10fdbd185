package raytrace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/raytrace"
)

func ExampleTracer_Crossings() {
	pipe := csg.Difference(
		csg.Cylinder(geom.V(0, 0, 0), geom.V(0, 0, 5), 2),
		csg.Cylinder(geom.V(0, 0, 0), geom.V(0, 0, 5), 1.5),
	)
	tracer, err := raytrace.New(context.Background(), []csg.Solid{pipe}, raytrace.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, hit := range tracer.Crossings(geom.Ray{Origin: geom.V(-10, 0, 1), Dir: geom.V(1, 0, 0)}, nil) {
		fmt.Printf("x = %.1f, entering: %v\n", hit.Point.X, hit.Normal.X < 0)
	}
	// Output:
	// x = -2.0, entering: true
	// x = -1.5, entering: false
	// x = 1.5, entering: true
	// x = 2.0, entering: false
}
