// Generate writes the vector kernels of package kernel.
package main

import (
	"log"

	"github.com/hewn3d/hewn/internal/simd/gen"
)

func params(each ...string) []string { return each }

var kernels = []gen.Kernel{
	{Name: "launch", Params: params("r *Rays", "frame *Frame", "rays *[6]float32", "first int", "n int"), Body: launch},
	{Name: "finishRays", Params: params("r *Rays", "n int"), Body: finishRays},

	{Name: "enlist", Params: params("w *Wave", "r *Rays", "packets int", "root int"), Body: enlist},
	{Name: "descend", Params: params("w *Wave", "cells *raytree.Cell"), Returns: true, Body: descend},
	{Name: "listActive", Params: params("w *Wave", "cells *raytree.Cell"), Body: listActive},
	{Name: "advance", Params: params("w *Wave", "cells *raytree.Cell"), Returns: true, Body: advance},
	{Name: "compact", Params: params("w *Wave"), Body: compact},
	{Name: "cullTriangles", Params: params("w *Wave", "r *Rays", "blocks *Block"), Body: cullTriangles},
	{Name: "intersectTriangles", Params: params("w *Wave", "r *Rays", "blocks *Block", "indices *Indices", "stop int"), Body: intersectTriangles},
	{Name: "clipToCells", Params: params("w *Wave"), Body: clipToCells},
	{Name: "cullQuadrics", Params: params("w *Wave", "blocks *Quadrics"), Narrow: true, Body: cullQuadrics},

	{Name: "boundPackets", Params: params("r *Rays", "packets *Packet", "n int"), Body: boundPackets},
	{Name: "splitCell", Params: params("s *Beams"), Body: splitCell},
	{Name: "shortenBeams", Params: params("s *Beams", "r *Rays", "beams int"), Body: shortenBeams},
	{Name: "intersectBeams", Params: params("s *Beams", "r *Rays", "blocks *Block", "indices *Indices", "n int", "beams int", "stop int"), Body: intersectBeams},
	{Name: "cullBeamQuadrics", Params: params("s *Beams", "r *Rays", "blocks *Quadrics", "n int", "beams int"), Returns: true, Body: cullBeamQuadrics},

	{Name: "walk", Params: params("w *Walker"), Returns: true, Narrow: true, Body: walk},
}

func files() (map[string][]byte, error) {
	return gen.Files("kernel", []string{"github.com/hewn3d/hewn/internal/ray/raytree"}, kernels)
}

func main() {
	if err := gen.Write(files()); err != nil {
		log.Fatal(err)
	}
}
