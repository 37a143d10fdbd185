// Slide walks a character through a level, along the walls and up the ramps that it meets.
//
//	go run ./examples/slide format/quakemap/testdata/hall.map
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/format/quakemap"
	"github.com/hewn3d/hewn/geom"
)

// half is the distance from the character's centre to the faces of its box.
var half = geom.V(16, 16, 28)

// slide moves the character as far as it can go, turning what is left of the motion along whatever it hits.
func slide(level *bsp.Solid, at, motion geom.Vec3) geom.Vec3 {
	var last geom.Vec3
	for range 4 {
		trace := level.TraceBox(at, at.Add(motion), half)
		at = trace.End
		if !trace.Hit || trace.StartSolid {
			break
		}
		normal := trace.Plane.Normal
		motion = motion.Scale(1 - trace.Fraction)
		motion = motion.Sub(normal.Scale(normal.Dot(motion)))
		if motion.Dot(last) < 0 { // back into the plane before: follow the crease between the two
			crease := normal.Cross(last).Unit()
			motion = crease.Scale(crease.Dot(motion))
		}
		last = normal
	}
	return at
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: slide LEVEL.map")
	}
	file, err := os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	m, err := quakemap.Read(file)
	if err != nil {
		log.Fatal(err)
	}
	level, err := m.Solid(context.Background())
	if err != nil {
		log.Fatal(err)
	}

	var at geom.Vec3
	for _, e := range m.Entities {
		if e.Class() == "info_player_start" {
			at, _ = e.Vector("origin")
		}
	}
	for step := range 12 {
		at = slide(level, at, geom.V(48, 8, 0))
		at = level.TraceBox(at, at.Sub(geom.V(0, 0, 32)), half).End // gravity
		fmt.Printf("step %2d: %5.1f %5.1f %5.1f\n", step+1, at.X, at.Y, at.Z)
	}
}
