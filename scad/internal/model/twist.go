package model

import (
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/loft"
	"github.com/hewn3d/hewn/scad/internal/tree"
)

// openSCADAlikeEdges is the ratio of lengths from which OpenSCAD cuts two edges alike, to keep a symmetry.
const openSCADAlikeEdges = 0.999

// edgeParts returns into how many parts 2025 cuts each edge of a loop before it extrudes it. The loop gets
// as many corners as the argument segments asks for or, if its walls are warped, as a circle would.
func (b *Builder) edgeParts(n *tree.Node, loop []geom.Vec2, e loft.Extrusion) []float64 {
	wanted, bySize := math.Floor(number(n.Arg("segments"), -1)), false
	switch scale := e.EndScale(); {
	case wanted >= 0 && isFinite(wanted):
	case e.Twist == 0 && scale.X == scale.Y:
		wanted = 0
	case n.Facets.Number > 0:
		wanted = math.Floor(n.Facets.Number)
	default:
		wanted, bySize = math.Ceil(360/atLeast(n.Facets.Angle)), true
	}
	parts := slices.Repeat([]float64{1}, len(loop))
	if float64(len(loop)) >= wanted {
		return parts
	}
	lengths := longestEdges(loop, e)
	if bySize {
		sized := make([]float64, len(loop))
		for i, length := range lengths {
			sized[i] = max(1, math.Ceil(length/atLeast(n.Facets.Size)))
		}
		if sum(sized) < wanted {
			return sized
		}
	}
	// Handing out the parts takes time, so a number that could never be made is not tried.
	if wanted > float64(b.mostFacets()) {
		parts[0] = wanted
		return parts
	}
	apportion(parts, lengths, int(wanted)-len(loop))
	return parts
}

// longestEdges returns the greatest length that each edge of a loop has in any slice.
func longestEdges(loop []geom.Vec2, e loft.Extrusion) []float64 {
	lengths, end := make([]float64, len(loop)), e.EndScale()
	for i, p := range loop {
		edge := loop[(i+1)%len(loop)].Sub(p)
		lengths[i] = edge.Len() * max(1, min(end.X, end.Y))
		for step := 1; end.X != end.Y && step <= e.Slices; step++ {
			t := float64(step) / float64(e.Slices)
			sin, cos := geom.SinCos(e.Twist * t)
			scale := geom.V2(1, 1).Lerp(end, t)
			lengths[i] = max(lengths[i], math.Hypot((edge.X*cos-edge.Y*sin)*scale.X, (edge.X*sin+edge.Y*cos)*scale.Y))
		}
	}
	return lengths
}

// apportion hands out more parts by Webster's method. Edges that tie all get one, or else it stops.
func apportion(parts, lengths []float64, more int) {
	var queue container.Heap[int] // the greatest claim is the least key
	claim := func(i int) { queue.Push(-lengths[i]/(parts[i]+0.5), i) }
	for i := range parts {
		claim(i)
	}
	for {
		greatest, first := queue.Pop()
		tied := []int{first}
		for len(queue) > 0 && queue[0].Key <= greatest*openSCADAlikeEdges {
			_, i := queue.Pop()
			tied = append(tied, i)
		}
		more -= len(tied)
		if more < 0 {
			return
		}
		for _, i := range tied {
			parts[i]++
			claim(i)
		}
	}
}

func sum(numbers []float64) (total float64) {
	for _, x := range numbers {
		total += x
	}
	return total
}

// divided returns a loop with each edge cut into equal parts.
func divided(loop []geom.Vec2, parts []float64) (corners []geom.Vec2) {
	for i, p := range loop {
		for k := range int(parts[i]) {
			corners = append(corners, p.Add(loop[(i+1)%len(loop)].Sub(p).Scale(float64(k)/parts[i])))
		}
	}
	return corners
}
