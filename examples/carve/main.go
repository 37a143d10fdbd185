// Carve shoots holes in a wall at run time, and gets the buffers to draw it with after each.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
)

func main() {
	ctx := context.Background()
	plaster, brick := &material.Material{Name: "plaster"}, &material.Material{Name: "brick"}
	wall, err := bsp.Box(geom.Box{Min: geom.V(-4, 0, 0), Max: geom.V(4, 0.3, 3)}, plaster)
	if err != nil {
		log.Fatal(err)
	}

	gun := geom.V(0, -6, 1.5)
	for _, aim := range []geom.Vec3{geom.V(-2, 0, 1), geom.V(1, 0, 2), geom.V(1, 0, 2)} {
		shot := wall.TraceRay(geom.Ray{Origin: gun, Dir: aim.Sub(gun)})
		if !shot.Hit {
			fmt.Println("the shot passes through")
			continue
		}
		// The faces that a cutter makes take its material.
		blast, err := csg.ToBSP(ctx, csg.Sphere(shot.End, 0.6).WithMaterial(brick), csg.Options{Tolerance: 0.1})
		if err != nil {
			log.Fatal(err)
		}
		if wall, err = bsp.Difference(ctx, wall, blast); err != nil {
			log.Fatal(err)
		}

		mesh, err := wall.Mesh(ctx)
		if err != nil {
			log.Fatal(err)
		}
		buffers := mesh.Buffers(geom.BufferOptions{TextureSize: 2})
		fmt.Println("upload", len(buffers.Vertices)/geom.VertexStride, "vertices")
		for _, r := range buffers.Ranges {
			fmt.Printf("  draw %d indices from %d in %s\n", r.Count, r.First, r.Material.Name)
		}
	}
}
