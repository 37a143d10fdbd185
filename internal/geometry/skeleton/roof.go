// Package skeleton raises a roof over a region: the surface that its outline sweeps as it moves inwards and
// rises at the same speed. Seen from above, the ridges are the straight skeleton (Aichholzer and Aurenhammer
// 1996). Starting each concave corner as a fan of edges without length gives the linear axis (Tănase and
// Veltkamp 2004), which nears the medial axis as the fan gets finer.
//
//	roof.go        from a region to wavefronts, and from their traces to a mesh
//	wavefront.go   the moving outline, and its events
//	meeting.go     what becomes of the edges that meet at an event
package skeleton

import (
	"context"
	"errors"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/container"
	"github.com/hewn3d/hewn/internal/geometry/polygon"
	"github.com/hewn3d/hewn/internal/geometry/tolerance"
	"github.com/hewn3d/hewn/planar"
)

// grains are the distances, as shares of an outline's size, within which events are one. Events that are
// just about that far apart can tangle the wavefront, which shows in the result; the next is tried then.
var grains = [...]float64{tolerance.Negligible, 30 * tolerance.Negligible, tolerance.Strict, tolerance.Typed, 30 * tolerance.Strict, 10 * tolerance.Typed}

var errTangled = errors.New("the outline has too many corners that almost coincide; simplify it")

// Roof returns the closed mesh between a region and its roof. Around a concave corner, neighbouring faces
// turn by no more than step degrees; 180 or more leaves the corner sharp.
func Roof(ctx context.Context, region planar.Region, step float64) (*geom.Mesh, error) {
	mesh := &geom.Mesh{}
	for _, loops := range islands(region.Loops()) {
		var part *geom.Mesh
		for i := 0; part == nil; i++ {
			if i == len(grains) {
				return nil, errTangled
			}
			part = raise(ctx, loops, step*math.Pi/180, grains[i])
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		base := uint32(len(mesh.Vertices))
		mesh.Vertices = append(mesh.Vertices, part.Vertices...)
		for _, t := range part.Triangles {
			mesh.Triangles = append(mesh.Triangles, [3]uint32{base + t[0], base + t[1], base + t[2]})
		}
	}
	return mesh, nil
}

// Faces returns about how many faces [Roof] makes, without making them.
func Faces(region planar.Region, step float64) (count float64) {
	for _, loop := range region.Loops() {
		for i, p := range loop {
			q, r := loop[(i+1)%len(loop)], loop[(i+2)%len(loop)]
			count += 1 + max(0, -turn(q.Sub(p), r.Sub(q)))*180/math.Pi/step
		}
	}
	return count
}

// turn returns the angle from one direction counter-clockwise to another, from -π to π.
func turn(from, to geom.Vec2) float64 { return math.Atan2(from.Cross(to), from.Dot(to)) }

func boundsOf(loops ...[]geom.Vec2) geom.Box {
	box := geom.BoxOf()
	for _, loop := range loops {
		for _, p := range loop {
			box = box.Union(geom.BoxOf(p.WithZ(0)))
		}
	}
	return box
}

// islands groups the loops whose bounds overlap. The work on a group grows with the square of its corners.
func islands(loops [][]geom.Vec2) [][][]geom.Vec2 {
	sets, boxes := container.NewSets(len(loops)), make([]geom.Box, len(loops))
	for i, loop := range loops {
		boxes[i] = boundsOf(loop)
		for j := range i {
			if !boxes[i].Intersect(boxes[j]).IsEmpty() {
				sets.Join(int32(i), int32(j))
			}
		}
	}
	numbers, count := sets.Number()
	groups := make([][][]geom.Vec2, count)
	for i, loop := range loops {
		groups[numbers[i]] = append(groups[numbers[i]], loop)
	}
	return groups
}

// raise returns the mesh over some loops, or nil if their wavefront tangles or ctx ends.
func raise(ctx context.Context, loops [][]geom.Vec2, step, grain float64) *geom.Mesh {
	box := boundsOf(loops...)
	size, middle := box.Size().MaxAbs(), box.Center().XY()
	w := &wavefront{grain: grain * size, size: size}
	floor, corners := w.start(loops, middle, step)
	if !w.run(ctx) {
		return nil
	}
	points := make([]geom.Vec2, len(w.nodes))
	mesh := &geom.Mesh{Vertices: make([]geom.Vec3, len(w.nodes))}
	for i, node := range w.nodes {
		points[i] = node.XY().Add(middle)
		if i < len(corners) {
			points[i] = corners[i]
		}
		mesh.Vertices[i] = points[i].WithZ(node.Z)
	}
	for _, f := range w.faces {
		mesh.Triangles = planar.Triangulate(mesh.Triangles, points, f.loops()...)
	}
	// The faces always close the mesh. They are a roof if they cover the floor just once.
	excess := 0.0
	for _, t := range mesh.Triangles {
		excess += math.Abs(points[t[1]].Sub(points[t[0]]).Cross(points[t[2]].Sub(points[t[0]]))) / 2
	}
	for _, t := range planar.Triangulate(nil, points, floor...) {
		excess -= polygon.Area([]geom.Vec2{points[t[0]], points[t[1]], points[t[2]]})
		mesh.Triangles = append(mesh.Triangles, [3]uint32{t[0], t[2], t[1]})
	}
	if !(excess <= max(grain, tolerance.Negligible)*size*size) {
		return nil
	}
	return mesh
}

// loops chains the arcs around a face.
func (f *face) loops() (loops [][]uint32) {
	onward := map[uint32][]uint32{}
	for _, arc := range f.arcs {
		onward[arc[0]] = append(onward[arc[0]], arc[1])
	}
	for _, arc := range f.arcs {
		var loop []uint32
		for at := arc[0]; len(onward[at]) > 0; {
			loop = append(loop, at)
			next := onward[at]
			onward[at] = next[1:]
			at = next[0]
		}
		if len(loop) > 2 {
			loops = append(loops, loop)
		}
	}
	return loops
}
