package brep_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
)

func ExampleSolid() {
	// The cutter is flush with the top and the bottom of the plate, and leaves no skin on either.
	plate := csg.Difference(csg.Box(geom.V(0, 0, 0), geom.V(3, 3, 1)), csg.Box(geom.V(1, 1, 0), geom.V(2, 2, 1)))
	solid, err := csg.ToBrep(context.Background(), plate, csg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("volume %.3f, genus %d, %d faces\n", solid.Volume(), solid.Genus(), solid.NumFaces())
	for face := range solid.Faces() {
		if face.Plane().Normal.Z == 1 {
			fmt.Println("the top has area", face.Area())
		}
	}
	// Output:
	// volume 8.000, genus 1, 10 faces
	// the top has area 8
}
