// Dig bores a tunnel through a hill of voxels, and gets the buffers to draw it with.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/hewn3d/hewn/brep"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

func main() {
	world, err := octree.NewRegion(octree.Grid{Voxel: 1, Depth: 6}) // 64 voxels along each side
	if err != nil {
		log.Fatal(err)
	}
	world.Fill(octree.BallBrush(geom.V(32, 32, 0), 24), &material.Material{Name: "earth"})
	world.Fill(octree.BallBrush(geom.V(32, 32, 6), 5), &material.Material{Name: "gold"})

	aim := geom.Ray{Origin: geom.V(0, 32.5, 6.5), Dir: geom.V(1, 0, 0)}
	for {
		hit, ok := world.Cast(aim)
		if !ok {
			break
		}
		dug := world.Dig(octree.BallBrush(aim.At(hit.T), 4))
		fmt.Printf("struck %s at %.0f and dug %d voxels\n", hit.Material.Name, hit.T, dug)
	}

	surface, err := brep.FromOctree(context.Background(), world)
	if err != nil {
		log.Fatal(err)
	}
	buffers := surface.Mesh().Buffers(geom.BufferOptions{})
	fmt.Println("daylight:", len(buffers.Indices)/3, "triangles in", len(buffers.Ranges), "draw calls")
}
