package bsp_test

import (
	"context"
	"fmt"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
)

func Example() {
	wall, _ := bsp.Box(geom.Box{Min: geom.V(-4, 0, 0), Max: geom.V(4, 1, 3)}, nil)
	door, _ := bsp.Box(geom.Box{Min: geom.V(-1, 0, 0), Max: geom.V(1, 1, 2)}, nil)
	carved, err := bsp.Difference(context.Background(), wall, door)
	if err != nil {
		panic(err)
	}

	from, to, half := geom.V(0, -2.5, 0.9), geom.V(0, 5.5, 0.9), geom.V(0.5, 0.5, 0.9)
	fmt.Printf("before: %.2f of the way\n", wall.TraceBox(from, to, half).Fraction)
	fmt.Printf("after: %.2f of the way\n", carved.TraceBox(from, to, half).Fraction)
	fmt.Println(len(carved.ConvexParts()), "convex parts")
	// Output:
	// before: 0.25 of the way
	// after: 1.00 of the way
	// 3 convex parts
}
